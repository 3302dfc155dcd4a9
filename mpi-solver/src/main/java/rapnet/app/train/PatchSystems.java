package rapnet.app.train;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import rapnet.analysis.InputChecks;
import rapnet.analysis.Level;
import rapnet.analysis.MatrixAnalysis;
import rapnet.app.gallery.Patches;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.model.Models;
import rapnet.threads.Workers;

/**
 * Breadth-first patches of a user's own matrices, which every rank holds whole.
 *
 * @param settings the options that named the files
 * @param submatrices whether patches drop what is cut off, and not add it to the diagonal
 */
public record PatchSystems(
    List<Patches> matrices, Map<String, String> settings, boolean submatrices) implements Systems {
  /** Not collective. The matrix lies on one rank, and is refused if a solve would refuse it. */
  public static Patches prepare(Workers workers, String name, DistributedMatrix matrix) {
    try {
      InputChecks.requireSquare(matrix);
      Level level = MatrixAnalysis.of(workers, matrix).level();
      InputChecks.requireSmoothable(level);
      return new Patches(level.matrix());
    } catch (BadInputException unfit) {
      throw new BadInputException(name + ": " + unfit.getMessage(), unfit);
    }
  }

  @Override
  public Optional<String> usualStart() {
    return Optional.of(
        matrices.stream().allMatch(Patches::isSymmetric) ? Models.STANDARD : Models.NONSYMMETRIC);
  }

  @Override
  public DistributedMatrix training(int rows, RandomGenerator random) {
    Patches patches = matrices.get(random.nextInt(matrices.size()));
    return submatrices ? patches.submatrix(rows, random) : patches.sample(rows, random);
  }

  @Override
  public Systems definite() {
    return new PatchSystems(matrices, settings, true);
  }

  @Override
  public DistributedMatrix validation(
      Communicator comm, Workers workers, int index, int rows, RandomGenerator random) {
    return training(rows, random);
  }
}
