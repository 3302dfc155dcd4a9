package rapnet.app.gallery;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import rapnet.dist.DistributedMatrix;

/**
 * A generated matrix, with the right-hand side that belongs to its problem if there is one.
 *
 * @param load by owned row
 */
public record GeneratedSystem(DistributedMatrix matrix, Optional<double[]> load) {
  static GeneratedSystem unloaded(DistributedMatrix matrix) {
    return new GeneratedSystem(matrix, Optional.empty());
  }

  /** The load is given by global row. */
  static GeneratedSystem loaded(DistributedMatrix matrix, IntToDoubleFunction load) {
    double[] owned = new double[matrix.rows().owned()];
    Arrays.setAll(owned, row -> load.applyAsDouble((int) matrix.rows().first() + row));
    return new GeneratedSystem(matrix, Optional.of(owned));
  }
}
