package rapnet.solve;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.amg.CoarseSolve;
import rapnet.amg.CycleShape;
import rapnet.backend.Precision;
import rapnet.fault.BadInputException;
import rapnet.krylov.Krylov;
import rapnet.model.Model;
import rapnet.model.TrainedCycle;

/** What the user asked for. Whatever is left unset, the solver chooses. */
public final class SolverOptions {
  public static final int DEFAULT_RESTART = 30;

  private static final int LONGEST_RESTART = 10_000;

  @Nullable Method method;
  @Nullable Model model;
  @Nullable String family;
  @Nullable Krylov krylov;
  @Nullable Integer levels;
  @Nullable Integer sweeps;
  @Nullable CycleShape cycle;
  @Nullable CoarseSolve coarse;
  @Nullable Double overcorrection;
  @Nullable Integer rightSides;
  int restart = DEFAULT_RESTART;
  boolean fallback = true;
  boolean projects;
  boolean reusable;
  @Nullable Precision linearCycle;
  double[][] nullVectors = {};
  int blockSize = 1;
  double[][] nearNullVectors = {};
  Partitioner partitioner = new Partitioner(Partitioner.Kind.ROWS);

  public SolverOptions method(@Nullable Method value) {
    method = value;
    return this;
  }

  public SolverOptions model(@Nullable Model value) {
    model = value;
    return this;
  }

  /** The family that the matrix was generated from, whose model {@link Method#RAPNET} prefers. */
  public SolverOptions family(@Nullable String value) {
    family = value;
    return this;
  }

  public SolverOptions krylov(@Nullable Krylov value) {
    krylov = value;
    return this;
  }

  public SolverOptions restart(int value) {
    require(
        value >= 1 && value <= LONGEST_RESTART,
        "the restart length must be from 1 to " + LONGEST_RESTART,
        value);
    restart = value;
    return this;
  }

  public SolverOptions levels(@Nullable Integer value) {
    require(value == null || value >= 1, "the number of levels must be at least 1", value);
    levels = value;
    return this;
  }

  public SolverOptions sweeps(@Nullable Integer value) {
    require(value == null || value >= 1, "the number of sweeps must be at least 1", value);
    sweeps = value;
    return this;
  }

  public SolverOptions cycle(@Nullable CycleShape value) {
    cycle = value;
    return this;
  }

  public SolverOptions coarse(@Nullable CoarseSolve value) {
    coarse = value;
    return this;
  }

  public SolverOptions overcorrection(@Nullable Double value) {
    require(
        value == null || (value > 0 && Double.isFinite(value)),
        "the over-correction must be positive",
        value);
    overcorrection = value;
    return this;
  }

  public SolverOptions fallback(boolean value) {
    fallback = value;
    return this;
  }

  /** Whether a right-hand side outside the matrix's range gives way to its part within. */
  public SolverOptions project(boolean value) {
    projects = value;
    return this;
  }

  /** Unsaid, the rows stay on their ranks. */
  public SolverOptions partitioner(Partitioner value) {
    partitioner = value;
    return this;
  }

  /** Keeps the hierarchy beside its packed form, so that its values can be refreshed. */
  SolverOptions reusable() {
    reusable = true;
    return this;
  }

  /** Sets up the cycle that is applied alone, at that precision, and not the one for solves. */
  public SolverOptions linearCycle(@Nullable Precision value) {
    linearCycle = value;
    return this;
  }

  /** By vector and owned row. They are not copied. */
  public SolverOptions nullVectors(double[][] value) {
    nullVectors = value;
    return this;
  }

  /**
   * For a vector PDE: each run of {@code size} global rows is one node, and the vectors are those
   * that the matrix nearly maps to zero. Without vectors, they are one constant for each unknown of
   * a node. They are by vector and owned row, and are not copied.
   */
  public SolverOptions nearNull(int size, double[][] vectors) {
    require(size >= 1, "the block size must be at least 1", size);
    blockSize = size;
    nearNullVectors = vectors;
    return this;
  }

  /** One, unless {@link #nearNull} set another. */
  public int blockSize() {
    return blockSize;
  }

  /** How many right-hand sides this set-up will serve. Unsaid, a hierarchy is always built. */
  public SolverOptions rightSides(int count) {
    require(count >= 1, "the number of right-hand sides must be at least 1", count);
    rightSides = count;
    return this;
  }

  /** The paper's settings: that model's cycle, or AGG in the same cycle, and no fallback. */
  public SolverOptions paperCycle(TrainedCycle trained) {
    return levels(trained.levels())
        .sweeps(trained.sweeps())
        .coarse(trained.coarse())
        .cycle(CycleShape.V)
        .fallback(false);
  }

  boolean isAuto() {
    return method == null && model == null;
  }

  boolean isVectorProblem() {
    return blockSize > 1 || nearNullVectors.length > 0;
  }

  /** Whether a method that is merely slow may be replaced. */
  public boolean leavesMethodOpen() {
    return isAuto() && fallback;
  }

  boolean hasBlocks() {
    return rightSides != null && rightSides >= Batches.FEWEST_IN_BLOCK;
  }

  /** The name of an option that was given and shapes a cycle, if there is one. */
  Optional<String> cycleOption() {
    if (levels != null || sweeps != null) {
      return Optional.of(levels != null ? "levels" : "sweeps");
    }
    if (cycle != null || coarse != null) {
      return Optional.of(cycle != null ? "cycle" : "coarse");
    }
    return overcorrection == null || overcorrection == 1
        ? Optional.empty()
        : Optional.of("overcorrection");
  }

  private static void require(boolean holds, String rule, @Nullable Object value) {
    if (!holds) {
      throw new BadInputException(rule + ", not " + value);
    }
  }
}
