package rapnet.precond;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.analysis.Level;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.CsrMatrix;

/** Decides whether single precision is enough for a preconditioner. */
public final class PrecisionChoice {
  // Rounding a level to float moves its row sums by 6e-8 of their mass.
  private static final double LEAST_SHARE_OF_MASS = 1e-6;
  private static final double WIDEST_RANGE = 1e12;

  private PrecisionChoice() {}

  /** Collective. The reason, if any, to use double. {@code inverse} is the coarsest level's. */
  public static Optional<String> needOfDouble(
      List<Level> levels, @Nullable DistributedMatrix inverse, double scale) {
    boolean cancels =
        inverse != null && amplifiesRounding(levels.getLast(), inverse.local(), scale);
    boolean outOfRange = false;
    for (Level level : levels) {
      // Balancing shrinks a coarse row and its column alike, so vectors see only the root of that.
      boolean balanced = !level.symmetric() && level.size() < levels.getFirst().size();
      double range = balanced ? WIDEST_RANGE * WIDEST_RANGE : WIDEST_RANGE;
      double[] diagonal = level.summary().diagonal();
      for (int row = 0; row < diagonal.length; row++) {
        double magnitude = Math.abs(diagonal[row]);
        if (magnitude != 0) {
          double scaled = magnitude * Math.abs(scale);
          cancels |= magnitude < LEAST_SHARE_OF_MASS * level.mass()[row];
          outOfRange |= scaled > range || scaled < 1 / range;
        }
      }
    }
    Communicator comm = levels.getFirst().comm();
    if (comm.any(outOfRange)) {
      return Optional.of("the diagonal spans more than single precision holds");
    }
    return comm.any(cancels)
        ? Optional.of("single precision would lose the row sums")
        : Optional.empty();
  }

  private static boolean amplifiesRounding(Level coarsest, CsrMatrix inverse, double scale) {
    for (int row = 0; row < inverse.rows(); row++) {
      double gain = inverse.value()[inverse.find(row, row)] * scale * coarsest.mass()[row];
      if (coarsest.summary().diagonal()[row] != 0 && Math.abs(gain) * LEAST_SHARE_OF_MASS > 1) {
        return true;
      }
    }
    return false;
  }
}
