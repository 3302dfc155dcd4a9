package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rapnet.analysis.Dense;
import rapnet.analysis.Level;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalSize;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * The tentative prolongator for a near-null space (Vanek, Mandel and Brezina, 1996). The vectors
 * are restricted to each aggregate and factored there as {@code Q R}. The Qs form the prolongator,
 * and the Rs the coarse near-null vectors. Every aggregate becomes a node of {@code width} rows,
 * the highest numerical rank of any aggregate; one of lower rank is padded with zero rows.
 *
 * @param matrix the prolongator; each row is empty or has {@code width} consecutive columns
 * @param nodes the nodes of the next level
 * @param coarseVectors the next level's near-null vectors, which the matrix maps to the fine ones
 */
record TentativeProlongation(
    DistributedMatrix matrix, int width, Aggregates nodes, double[][] coarseVectors) {
  // A vector is dependent if orthogonalisation leaves less than this fraction of its norm.
  private static final double DEPENDENT = 1e-10;
  private static final int BLOCK_AGGREGATES = 64;

  /**
   * One aggregate's factors.
   *
   * @param rows its members, in the order of their labels
   * @param q by column and member
   * @param r by vector; each ends with its last non-zero
   */
  private record Factors(int[] rows, List<double[]> q, double[][] r) {}

  /** Collective. Each aggregate's owner factors it, from copies of its remote rows. */
  static TentativeProlongation of(
      Workers workers, Level level, Aggregates aggregates, double[][] vectors) {
    DistributedMatrix members = aggregates.prolongation(level.matrix().rows()).transpose(workers);
    Halo halo = members.halo();
    long[] labels = halo.extend(level.labels());
    double[] diagonal = halo.extend(level.summary().diagonal());
    double[][] extended = Arrays.stream(vectors).map(halo::extend).toArray(double[][]::new);
    CsrMatrix lists = members.local();
    Factors[] factors = new Factors[lists.rows()];
    workers.forEachBlock(
        factors.length,
        BLOCK_AGGREGATES,
        (from, to, _) -> {
          for (int at = from; at < to; at++) {
            int[] rows =
                Arrays.copyOfRange(lists.column(), lists.rowStart()[at], lists.rowStart()[at + 1]);
            int[] byLabel = Permutations.sorting(Permutations.select(labels, rows));
            factors[at] = factor(Permutations.select(rows, byLabel), diagonal, extended);
          }
        });
    long rank = Arrays.stream(factors).mapToInt(one -> one.q().size()).max().orElse(0);
    int width = (int) level.comm().reduce(rank, Reduction.MAX);
    RowLayout coarse = RowLayout.owning(level.comm(), factors.length * width);
    long[] nodeOfRow = Arrays.stream(coarse.ownedIndices()).map(row -> row / width).toArray();
    return new TentativeProlongation(
        assemble(level.matrix().rows(), coarse, aggregates.ofRow(), columns(halo, factors, width)),
        width,
        new Aggregates(aggregates.layout(), nodeOfRow, aggregates.labels()),
        coarseVectors(factors, vectors.length, width));
  }

  /** The labels of the next level's rows. */
  long[] labels() {
    long[] labels = new long[nodes.ofRow().length];
    Arrays.setAll(labels, row -> nodes.labels()[row / width] * width + row % width);
    return labels;
  }

  /** Gram-Schmidt, weighted by the diagonal so that the units of the rows do not matter. */
  private static Factors factor(int[] rows, double[] diagonal, double[][] vectors) {
    double[] weight = Permutations.select(diagonal, rows);
    double largest = Arrays.stream(weight).map(Math::abs).max().orElse(0);
    Arrays.setAll(weight, i -> Math.sqrt(Math.abs(weight[i]) / largest));
    List<double[]> q = new ArrayList<>();
    double[][] r = new double[vectors.length][];
    for (int k = 0; k < vectors.length; k++) {
      double[] column = Permutations.select(vectors[k], rows);
      Arrays.setAll(column, i -> weight[i] * column[i]);
      double before = Math.sqrt(Dense.dot(column, column));
      r[k] = Dense.orthogonalise(q, column);
      double left = Math.sqrt(Dense.dot(column, column));
      if (left > DEPENDENT * before) {
        r[k] = Arrays.copyOf(r[k], q.size() + 1);
        r[k][q.size()] = left;
        q.add(Dense.normalised(column));
      }
    }
    q.forEach(column -> Arrays.setAll(column, i -> column[i] / weight[i]));
    return new Factors(rows, q, r);
  }

  /** Collective. For each k, the k-th columns of all the Qs as one vector over the owned rows. */
  private static double[][] columns(Halo halo, Factors[] factors, int width) {
    double[][] columns = new double[width][halo.index().size()];
    for (Factors one : factors) {
      for (int k = 0; k < one.q().size(); k++) {
        for (int i = 0; i < one.rows().length; i++) {
          columns[k][one.rows()[i]] = one.q().get(k)[i];
        }
      }
    }
    return Arrays.stream(columns).map(halo::sum).toArray(double[][]::new);
  }

  private static double[][] coarseVectors(Factors[] factors, int count, int width) {
    double[][] vectors = new double[count][factors.length * width];
    for (int node = 0; node < factors.length; node++) {
      for (int k = 0; k < count; k++) {
        double[] part = factors[node].r()[k];
        System.arraycopy(part, 0, vectors[k], node * width, part.length);
      }
    }
    return vectors;
  }

  private static DistributedMatrix assemble(
      RowLayout fine, RowLayout coarse, long[] aggregateOfRow, double[][] columns) {
    int width = columns.length;
    long members = Arrays.stream(aggregateOfRow).filter(aggregate -> aggregate >= 0).count();
    int entries = Together.get(fine.comm(), () -> LocalSize.of(members * width, "matrix entries"));
    int[] start = new int[aggregateOfRow.length + 1];
    long[] column = new long[entries];
    double[] value = new double[entries];
    for (int row = 0; row < aggregateOfRow.length; row++) {
      int entry = start[row];
      for (int k = 0; k < width && aggregateOfRow[row] >= 0; k++) {
        column[entry] = aggregateOfRow[row] * width + k;
        value[entry++] = columns[k][row];
      }
      start[row + 1] = entry;
    }
    LocalIndex index = LocalIndex.covering(coarse, column);
    return new DistributedMatrix(
        fine, Halo.of(index), new CsrMatrix(index.size(), start, index.local(column), value));
  }
}
