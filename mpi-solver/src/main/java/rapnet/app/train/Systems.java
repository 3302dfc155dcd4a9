package rapnet.app.train;

import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/** Where a run's matrices come from. */
public interface Systems {
  /** The options that select these systems, by name; file names go under the empty name. */
  Map<String, String> settings();

  /** A small system on one rank. Called from several threads. */
  DistributedMatrix training(int rows, RandomGenerator random);

  /** The shipped model that training on these systems starts from, unless told otherwise. */
  default Optional<String> usualStart() {
    return Optional.empty();
  }

  /** The same systems, drawn so that each is definite if its source is, as an energy needs. */
  default Systems definite() {
    return this;
  }

  default int validationSystems() {
    return 2;
  }

  /** Collective. The larger system of that index, on all ranks or as a copy on each. */
  DistributedMatrix validation(
      Communicator comm, Workers workers, int index, int rows, RandomGenerator random);
}
