package rapnet.precond.amg;

import rapnet.analysis.Level;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.threads.Workers;

/** Damps the oscillatory error on one level. It is immutable, like the level that owns it. */
interface Smoother {
  /** Collective. Allocates the work vectors of one solve. */
  Sweeps in(Workspace work);

  /** Whether pre-smoothing leaves its result in the spare vector, and not in x. */
  default boolean presmoothsIntoSpare() {
    return false;
  }

  /**
   * Both steps are collective, and may overwrite {@code x} and {@code spare}. That lets a sweep
   * write from one into the other without a copy.
   */
  interface Sweeps {
    /** Smooths from a zero guess. */
    void presmooth(Vector b, Vector x, Vector spare);

    /** Continues from the vector in which pre-smoothing ended, and leaves the result in x. */
    void postsmooth(Vector b, Vector x, Vector spare);
  }

  /** The smoother that runs because the planned one failed its check. */
  record Substitute(Smoother safe, String how) implements Smoother {
    @Override
    public Sweeps in(Workspace work) {
      return safe.in(work);
    }

    @Override
    public boolean presmoothsIntoSpare() {
      return safe.presmoothsIntoSpare();
    }
  }

  /**
   * The level that a smoother is built for, and its place in the hierarchy.
   *
   * @param packed holds {@code scale} times the level's matrix
   * @param sweeps the number of sweeps; on the coarsest level they replace the direct solve
   */
  record Site(
      Workers workers,
      Hierarchy hierarchy,
      int depth,
      LevelMatrix packed,
      double scale,
      int sweeps) {
    Level level() {
      return hierarchy.levels().get(depth);
    }

    Guide guide() {
      return depth < hierarchy.guides().size()
          ? hierarchy.guides().get(depth)
          : Guide.itself(level());
    }

    boolean isCoarsest() {
      return depth == hierarchy.transfers().size();
    }
  }
}
