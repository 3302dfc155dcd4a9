package rapnet.precond.amg;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.linsol.svd.SolvePseudoInverseSvd_DDRM;
import rapnet.analysis.ConstantModes;
import rapnet.analysis.Level;
import rapnet.comm.Gather;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Halo;
import rapnet.dist.LocalIndex;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * The dense inverse of a small level, stored like any other matrix, so that every back end can
 * apply it to any number of columns.
 */
public final class CoarseInverse {
  /** At this size the inverse takes seconds to form, and most of a gigabyte. */
  static final int MOST_ROWS = 4000;

  // Pivoting finds parts that only rounding holds in place, but takes longer than elimination.
  private static final int MOST_ROWS_TO_PIVOT = 400;

  private static final double SINGULAR_PIVOT = 1e-13;

  private CoarseInverse() {}

  /** Collective. The inverse of {@code scale} times the coarsest level, or a pseudo-inverse. */
  public static DistributedMatrix of(Hierarchy hierarchy, double scale) {
    Level level = hierarchy.coarsest();
    if (level.size() > MOST_ROWS) {
      throw new BadInputException(
          "the coarsest level has %d rows, and a direct solve takes at most %d; use more levels, or the coarse solve jacobi:N"
              .formatted(level.size(), MOST_ROWS));
    }
    int size = (int) level.size();
    double[] dense = gather(level, scale);
    if (level.symmetric() && (hierarchy.isNodal() || size <= MOST_ROWS_TO_PIVOT)) {
      Optional<DistributedMatrix> inverse = semidefinite(level, dense.clone(), scale);
      if (inverse.isPresent()) {
        return inverse.get();
      }
    }
    double[] root = equilibrate(dense, dense.length == 0 ? 0 : size);
    List<List<Integer>> floating = hierarchy.isNodal() ? zeroRows(level) : floatingParts(level);
    RowLayout rows = level.matrix().rows();
    return stored(rows, rows.owned() == 0 ? new double[0][] : invert(dense, root, floating), root);
  }

  /** Collective. The pseudo-inverse of a symmetric level, or empty if the level is indefinite. */
  private static Optional<DistributedMatrix> semidefinite(
      Level level, double[] dense, double scale) {
    double[] root = Gather.everywhere(level.comm(), level.mass().clone());
    Arrays.setAll(root, row -> root[row] == 0 ? 1 : Math.sqrt(Math.abs(scale) * root[row]));
    divide(dense, root);
    RowLayout rows = level.matrix().rows();
    Optional<double[][]> inverse =
        rows.owned() == 0
            ? Optional.of(new double[0][])
            : SemidefiniteInverse.of(dense, root.length);
    return level.comm().any(inverse.isEmpty())
        ? Optional.empty()
        : Optional.of(stored(rows, inverse.orElseThrow(), root));
  }

  /** Collective. Stores the owned rows of the inverse, and undoes the scaling by {@code root}. */
  private static DistributedMatrix stored(RowLayout rows, double[][] inverse, double[] root) {
    int size = (int) rows.total();
    LocalIndex index =
        LocalIndex.covering(rows, LongStream.range(0, rows.owned() == 0 ? 0 : size).toArray());
    int[] column = new int[rows.owned() * size];
    double[] value = new double[column.length];
    for (int entry = 0; entry < column.length; entry++) {
      int row = (int) rows.first() + entry / size;
      column[entry] = index.local(entry % size);
      value[entry] = inverse[row][entry % size] / (root[row] * root[entry % size]);
    }
    int[] start = IntStream.rangeClosed(0, rows.owned()).map(row -> row * size).toArray();
    return new DistributedMatrix(
        rows, Halo.of(index), new CsrMatrix(index.size(), start, column, value));
  }

  private static double[][] invert(double[] dense, double[] root, List<List<Integer>> floating) {
    double[][] eliminated = Elimination.invert(border(dense, root, floating));
    return isSound(eliminated) ? eliminated : pseudoInverse(dense, root.length);
  }

  /** Gathers the level on every rank, unless one rank owns all of it; the others then get none. */
  private static double[] gather(Level level, double scale) {
    int size = (int) level.size();
    CsrMatrix local = level.matrix().local();
    double[] mine = new double[local.rows() * size];
    for (int row = 0; row < local.rows(); row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        int column = (int) level.matrix().halo().index().global(local.column()[entry]);
        mine[row * size + column] = scale * local.value()[entry];
      }
    }
    return level.matrix().rows().holders().length == 1
        ? mine
        : Gather.everywhere(level.comm(), mine);
  }

  /** Scales the diagonal to one, so that a small pivot means singular and not merely small. */
  private static double[] equilibrate(double[] dense, int size) {
    double[] root = new double[size];
    Arrays.setAll(
        root, i -> dense[i * size + i] == 0 ? 1 : Math.sqrt(Math.abs(dense[i * size + i])));
    divide(dense, root);
    return root;
  }

  private static void divide(double[] dense, double[] root) {
    for (int i = 0; i < dense.length; i++) {
      dense[i] /= root[i / root.length] * root[i % root.length];
    }
  }

  /** The zero rows that rank-deficient aggregates leave, each as a component of its own. */
  private static List<List<Integer>> zeroRows(Level level) {
    double[] diagonal = Gather.everywhere(level.comm(), level.summary().diagonal());
    return IntStream.range(0, diagonal.length)
        .filter(row -> diagonal[row] == 0)
        .mapToObj(List::of)
        .toList();
  }

  /** The rows of each connected component that has a constant null vector. */
  private static List<List<Integer>> floatingParts(Level level) {
    Optional<ConstantModes> nullSpace = ConstantModes.of(Workers.SERIAL, level);
    if (nullSpace.isEmpty()) {
      return List.of();
    }
    long[] mine =
        IntStream.range(0, level.labels().length).mapToLong(nullSpace.get()::partOf).toArray();
    long[] part = Gather.everywhere(level.comm(), mine);
    return List.copyOf(
        IntStream.range(0, part.length)
            .filter(row -> part[row] >= 0)
            .boxed()
            .collect(Collectors.groupingBy(row -> part[row], TreeMap::new, Collectors.toList()))
            .values());
  }

  /**
   * Removes the singularity by adding {@code u u'} for each null vector u, which does not change
   * the solution of a consistent system. The bordered form {@code [A u; u' -1]} avoids fill-in.
   */
  private static double[][] border(double[] dense, double[] root, List<List<Integer>> parts) {
    int size = root.length;
    int whole = size + (int) parts.stream().filter(rows -> rows.size() > 1).count();
    double[][] bordered = new double[whole][whole];
    for (int row = 0; row < size; row++) {
      System.arraycopy(dense, row * size, bordered[row], 0, size);
    }
    int border = size;
    for (List<Integer> rows : parts) {
      if (rows.size() == 1) {
        bordered[rows.getFirst()][rows.getFirst()] += 1;
        continue;
      }
      double length = Math.sqrt(rows.stream().mapToDouble(row -> root[row] * root[row]).sum());
      for (int row : rows) {
        bordered[row][border] = root[row] / length;
        bordered[border][row] = root[row] / length;
      }
      bordered[border][border] = -1;
      border++;
    }
    return bordered;
  }

  private static boolean isSound(double[][] inverse) {
    double limit = 1 / (SINGULAR_PIVOT * inverse.length);
    return Arrays.stream(inverse)
        .allMatch(row -> Arrays.stream(row).allMatch(entry -> Math.abs(entry) < limit));
  }

  /** The fallback for a singular matrix whose null vectors are unknown. */
  private static double[][] pseudoInverse(double[] dense, int size) {
    DMatrixRMaj matrix = DMatrixRMaj.wrap(size, size, dense);
    DMatrixRMaj inverse = matrix.createLike();
    SolvePseudoInverseSvd_DDRM solver = new SolvePseudoInverseSvd_DDRM();
    solver.setThreshold(SINGULAR_PIVOT / size);
    if (!MatrixFeatures_DDRM.hasUncountable(matrix) && solver.setA(matrix)) {
      solver.invert(inverse);
    } else {
      inverse.fill(Double.NaN);
    }
    return inverse.get2DData();
  }
}
