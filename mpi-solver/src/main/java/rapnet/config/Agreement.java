package rapnet.config;

import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.fault.BadInputException;

/** Refuses arguments that differ between ranks, which would otherwise wait for one another. */
public final class Agreement {
  private Agreement() {}

  /** Collective. */
  public static void require(Communicator comm, long value, String what) {
    long[] extremes = {value, ~value};
    comm.allReduce(extremes, extremes.length, Reduction.MAX);
    if (extremes[0] != ~extremes[1]) {
      throw new BadInputException(what + " must be the same on every rank");
    }
  }
}
