package rapnet.train;

import java.util.Map;
import java.util.random.RandomGenerator;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/** Where a run's matrices come from. */
public interface Systems {
  /** The options that say so, by name; file names go under the empty name. */
  Map<String, String> settings();

  /** A small system on one rank. Called from several threads. */
  DistributedMatrix training(int rows, RandomGenerator random);

  default int validationSystems() {
    return 2;
  }

  /** Collective. The larger system of that index, on all ranks or as a copy on each. */
  DistributedMatrix validation(
      Communicator comm, Workers workers, int index, int rows, RandomGenerator random);
}
