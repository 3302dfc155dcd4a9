package rapnet.precond;

import java.util.List;
import java.util.Optional;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;

/**
 * An approximate inverse of a packed matrix. It is immutable, so solves may share it; all that one
 * solve changes lives in the {@link Action} that it gets for its workspace.
 */
public interface Preconditioner {
  /** The preconditioner in one workspace. It need not be linear, or the same in each call. */
  @FunctionalInterface
  interface Action {
    /** Collective. Overwrites {@code correction}, and leaves {@code residual} as it is. */
    void apply(Vector residual, Vector correction);
  }

  /** How the rows of one level are spread over the ranks, and its entries on all of them. */
  record LevelSize(RowLayout layout, long entries) {
    /** Collective. */
    public static LevelSize of(DistributedMatrix matrix) {
      return new LevelSize(matrix.rows(), matrix.countEntries());
    }

    public long rows() {
      return layout.total();
    }
  }

  /** Collective. The action accepts vectors in double precision or in {@link #precision}. */
  Action in(Workspace work);

  /** The levels from finest to coarsest. Without a hierarchy, there is only the matrix itself. */
  List<LevelSize> levels();

  /** Why it runs in double precision. Empty if it runs in single. */
  Optional<String> whyDouble();

  default Precision precision() {
    return whyDouble().isPresent() ? Precision.DOUBLE : Precision.SINGLE;
  }

  /** Whether it is one fixed diagonal matrix, which costs less than a reduction. */
  default boolean isDiagonal() {
    return false;
  }

  /** The entries of all levels over those of the finest. */
  default double operatorComplexity() {
    long finest = levels().getFirst().entries();
    return finest == 0
        ? 1
        : (double) levels().stream().mapToLong(LevelSize::entries).sum() / finest;
  }
}
