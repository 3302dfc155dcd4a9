package rapnet.analysis;

import java.util.Arrays;
import java.util.Optional;
import rapnet.comm.Reduction;
import rapnet.dist.Components;
import rapnet.threads.Workers;

/**
 * The constant null vectors: one for each floating part, which is a connected component of the
 * matrix's graph whose rows all sum to zero.
 */
public final class ConstantModes {
  // A row sum below this fraction of the row's norm is rounding, perhaps from a 15-digit file.
  private static final double ZERO_SUM = 1e-14;

  private final Components components;
  private final double[] inverseSize;
  private final long dimension;

  private ConstantModes(Components components, double[] inverseSize, long dimension) {
    this.components = components;
    this.inverseSize = inverseSize;
    this.dimension = dimension;
  }

  /** Collective. Empty if no part floats. */
  public static Optional<ConstantModes> of(Workers workers, Level level) {
    int rows = level.labels().length;
    boolean[] anchor = new boolean[rows];
    int floating = 0;
    for (int row = 0; row < rows; row++) {
      anchor[row] = !sumsToZero(level, row);
      floating += anchor[row] ? 0 : 1;
    }
    if (!level.comm().any(floating > 0)) {
      return Optional.empty();
    }
    Components components = Components.of(workers, level.matrix(), level.symmetric());
    int[] partOfRow = components.ofRow();
    double[] members = new double[components.slots()];
    double[] anchors = new double[components.slots()];
    for (int row = 0; row < rows; ) {
      int current = partOfRow[row];
      int first = row;
      boolean held = false;
      for (; row < rows && partOfRow[row] == current; row++) {
        held |= anchor[row];
      }
      members[current] += row - first;
      anchors[current] += held ? 1 : 0;
    }
    double[] size = components.total(members);
    double[] anchored = components.total(anchors);
    double[] inverseSize = new double[size.length];
    Arrays.setAll(inverseSize, part -> size[part] > 0 && anchored[part] == 0 ? 1 / size[part] : 0);
    long owned =
        Arrays.stream(inverseSize, 0, components.halo().index().owned())
            .filter(inverse -> inverse > 0)
            .count();
    long dimension = level.comm().reduce(owned, Reduction.SUM);
    return dimension == 0
        ? Optional.empty()
        : Optional.of(new ConstantModes(components, inverseSize, dimension));
  }

  public long dimension() {
    return dimension;
  }

  /** The global number of an owned row's part, or -1 if the part does not float. */
  public long partOf(int row) {
    int part = components.ofRow()[row];
    return inverseSize[part] == 0 ? -1 : components.halo().index().global(part);
  }

  /** Collective. Takes each floating part's mean out of the vectors. */
  public void removeFrom(Workers workers, double[][] vectors) {
    double[][] means = means(workers, vectors);
    workers.forEachBlock(vectors.length, 1, (i, _, _) -> subtract(means[i], vectors[i]));
  }

  /** Collective. The norm of each vector's projection onto these modes, times its factor. */
  public double[] normsWithin(Workers workers, double[][] vectors, double[] factors) {
    double[][] means = means(workers, vectors);
    double[] squares = new double[vectors.length];
    for (int i = 0; i < squares.length; i++) {
      for (int part = 0; part < components.halo().index().owned(); part++) {
        double mean = factors[i] * means[i][part];
        squares[i] += inverseSize[part] > 0 ? mean * mean / inverseSize[part] : 0;
      }
    }
    components.halo().toGhosts().comm().allReduce(squares, squares.length, Reduction.SUM);
    Arrays.setAll(squares, i -> Math.sqrt(squares[i]));
    return squares;
  }

  private double[][] means(Workers workers, double[][] vectors) {
    double[][] means = new double[vectors.length][];
    workers.forEachBlock(vectors.length, 1, (i, _, _) -> means[i] = localSums(vectors[i]));
    for (int i = 0; i < means.length; i++) {
      means[i] = components.total(means[i]);
      for (int part = 0; part < inverseSize.length; part++) {
        means[i][part] *= inverseSize[part];
      }
    }
    return means;
  }

  private double[] localSums(double[] vector) {
    int[] part = components.ofRow();
    double[] sums = new double[components.slots()];
    // Rows of one part mostly follow one another, and their run is summed in a register.
    for (int row = 0; row < vector.length; ) {
      int current = part[row];
      double sum = 0;
      for (; row < vector.length && part[row] == current; row++) {
        sum += vector[row];
      }
      sums[current] += sum;
    }
    return sums;
  }

  private void subtract(double[] mean, double[] vector) {
    int[] part = components.ofRow();
    for (int row = 0; row < vector.length; row++) {
      vector[row] -= mean[part[row]];
    }
  }

  /** Whether an owned row sums to zero, to within rounding. */
  public static boolean sumsToZero(Level level, int row) {
    double norm = level.summary().norm(row);
    double magnitude = norm > level.mass()[row] ? norm : level.mass()[row];
    double growth = Residuals.growth(level.matrix().local().rowLength(row));
    return Math.abs(level.summary().sum()[row]) <= ZERO_SUM * growth * magnitude;
  }
}
