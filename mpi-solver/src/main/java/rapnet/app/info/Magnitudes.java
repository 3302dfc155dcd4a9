package rapnet.app.info;

import rapnet.comm.Communicator;
import rapnet.comm.Reduction;

/** The range of some values' magnitudes, without zeros, NaN and infinity. Zero if none is left. */
public record Magnitudes(double least, double greatest) {
  /** Collective. */
  static Magnitudes of(Communicator comm, double[] values) {
    double least = Double.MAX_VALUE;
    double greatest = 0;
    for (double value : values) {
      if (value != 0 && Double.isFinite(value)) {
        least = Math.min(least, Math.abs(value));
        greatest = Math.max(greatest, Math.abs(value));
      }
    }
    double[] extremes = {-least, greatest};
    comm.allReduce(extremes, extremes.length, Reduction.MAX);
    return new Magnitudes(Math.min(-extremes[0], extremes[1]), extremes[1]);
  }
}
