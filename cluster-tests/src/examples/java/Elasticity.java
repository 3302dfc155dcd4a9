import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import rapnet.Options;
import rapnet.Ranks;
import rapnet.Result;
import rapnet.SaddlePointSolver;
import rapnet.SparseMatrix;

/** An elastic square with fixed walls under its own weight, in mixed form on a staggered grid. */
@SuppressWarnings("DefaultPackage") // So that it runs as a single source file.
public final class Elasticity {
  private static final int N = 32; // Cells a side.
  private static final long CELLS = (long) N * N;
  private static final long FACES = N * (N - 1L);
  private static final double LAMBDA = 10;
  private static final double MU = 1;

  private Elasticity() {}

  public static void main(String[] args) {
    try (Ranks ranks = Ranks.world()) {
      // Face i + (N - 1) j lies between cells i and i + 1 of grid line j, in either direction.
      SparseMatrix a = matrix(ranks, FACES, FACES, Elasticity::laplacian);
      SparseMatrix bx = matrix(ranks, CELLS, FACES, cell -> divergence(cell % N, cell / N));
      SparseMatrix by = matrix(ranks, CELLS, FACES, cell -> divergence(cell / N, cell % N));
      SparseMatrix c = matrix(ranks, CELLS, CELLS, cell -> Map.of(cell, 1 / (LAMBDA + MU)));

      int faces = owned(ranks, FACES);
      double[] load = new double[2 * faces + owned(ranks, CELLS)];
      Arrays.fill(load, faces, 2 * faces, -1);

      Options options = Options.defaults().withTolerance(1e-10);
      try (var solver = SaddlePointSolver.setUp(List.of(a, a), List.of(bx, by), c, MU, options)) {
        Result result = solver.solve(load);
        if (ranks.rank() == 0) {
          System.out.println(result);
          System.out.printf("pressure in the first cell: %.6f%n", result.solution()[2 * faces]);
        }
      }
    }
  }

  private static Map<Long, Double> laplacian(long face) {
    long i = face % (N - 1);
    long j = face / (N - 1);
    double k = MU * N * N;
    var row = new TreeMap<>(Map.of(face, j == 0 || j == N - 1 ? 5 * k : 4 * k));
    if (i > 0) {
      row.put(face - 1, -k);
    }
    if (i < N - 2) {
      row.put(face + 1, -k);
    }
    if (j > 0) {
      row.put(face - (N - 1), -k);
    }
    if (j < N - 1) {
      row.put(face + (N - 1), -k);
    }
    return row;
  }

  private static Map<Long, Double> divergence(long i, long j) {
    var row = new TreeMap<Long, Double>();
    if (i > 0) {
      row.put(i - 1 + (N - 1) * j, 1.0 * N);
    }
    if (i < N - 1) {
      row.put(i + (N - 1) * j, -1.0 * N);
    }
    return row;
  }

  private static int owned(Ranks ranks, long rows) {
    return (int) (rows * (ranks.rank() + 1) / ranks.size() - rows * ranks.rank() / ranks.size());
  }

  private static SparseMatrix matrix(
      Ranks ranks, long rows, long columns, LongFunction<Map<Long, Double>> rule) {
    long first = rows * ranks.rank() / ranks.size();
    int[] start = new int[owned(ranks, rows) + 1];
    long[] column = new long[5 * start.length];
    double[] value = new double[column.length];
    int next = 0;
    for (int row = 0; row < start.length - 1; row++) {
      for (var entry : rule.apply(first + row).entrySet()) {
        column[next] = entry.getKey();
        value[next++] = entry.getValue();
      }
      start[row + 1] = next;
    }
    return SparseMatrix.fromRows(ranks, columns, start, column, value);
  }
}
