package rapnet.train;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import rapnet.amg.Level;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.gallery.Patches;
import rapnet.solve.InputChecks;
import rapnet.threads.Workers;

/**
 * Breadth-first patches of a user's own matrices, which every rank holds whole.
 *
 * @param settings the options that named the files
 */
public record PatchSystems(List<Patches> matrices, Map<String, String> settings)
    implements Systems {
  /** Not collective. The matrix lies on one rank, and is refused if a solve would refuse it. */
  public static Patches prepare(Workers workers, String name, DistributedMatrix matrix) {
    try {
      InputChecks.requireSquare(matrix);
      InputChecks.requireSmoothable(Level.finest(workers, matrix, matrix.rows().ownedIndices()));
    } catch (BadInputException unfit) {
      throw new BadInputException(name + ": " + unfit.getMessage(), unfit);
    }
    return new Patches(matrix);
  }

  @Override
  public DistributedMatrix training(int rows, RandomGenerator random) {
    return matrices.get(random.nextInt(matrices.size())).sample(rows, random);
  }

  @Override
  public DistributedMatrix validation(
      Communicator comm, Workers workers, int index, int rows, RandomGenerator random) {
    return training(rows, random);
  }
}
