package rapnet.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import rapnet.LinearSolver;
import rapnet.Options;
import rapnet.Ranks;
import rapnet.Reuse;
import rapnet.SparseMatrix;
import rapnet.app.gallery.Problem;
import rapnet.comm.SingleProcess;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Times keeping, refreshing and rebuilding a set-up through the public API, in turns. Arguments are
 * {@code FAMILY:ROWS:METHOD}.
 */
public final class ReuseCost {
  private static final List<String> USUAL =
      List.of(
          "poisson3d:1m:auto",
          "geometric2d:1m:auto",
          "geometric2d:100k:rapnet",
          "geometric2d:100k:sa");
  private static final int WARM_UP_ROUNDS = 12;
  private static final int ROUNDS = 11;

  private ReuseCost() {}

  public static void main(String[] args) {
    System.out.println(
        "| System | Method | Keep, ms | Refresh, ms | Rebuild, ms | Refresh over rebuild |");
    System.out.println("|---".repeat(6) + "|");
    for (String name : args.length == 0 ? USUAL : List.of(args)) {
      int split = name.lastIndexOf(':');
      measure(name.substring(0, split), name.substring(split + 1));
    }
  }

  private static void measure(String system, String method) {
    Problem problem = Problem.parse(system);
    CsrMatrix rows =
        problem.family().generate(new SingleProcess(), Workers.SERIAL, problem.rows(), 1).local();
    long[] column = Arrays.stream(rows.column()).asLongStream().toArray();
    SparseMatrix matrix =
        SparseMatrix.fromRows(Ranks.single(), rows.rows(), rows.rowStart(), column, rows.value());
    Options options =
        Options.defaults().withMethod(rapnet.Method.valueOf(method.toUpperCase(Locale.ROOT)));
    List<Reuse> degrees = List.of(Reuse.KEEP, Reuse.REFRESH, Reuse.REBUILD);
    double[][] millis = new double[degrees.size()][ROUNDS];
    try (LinearSolver solver = LinearSolver.setUp(matrix, options)) {
      // A rebuild would make the next reuse learn its rate and its places again, so it has its own
      // solver.
      try (LinearSolver rebuilt = LinearSolver.setUp(matrix, options)) {
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
          double factor = 2 + Math.sin(round);
          SparseMatrix changed =
              matrix.withValues(Arrays.stream(rows.value()).map(value -> factor * value).toArray());
          for (int degree = 0; degree < degrees.size(); degree++) {
            Reuse reuse = degrees.get(degree);
            long start = System.nanoTime();
            (reuse == Reuse.REBUILD ? rebuilt : solver).update(changed, reuse);
            millis[degree][Math.max(0, round)] = (System.nanoTime() - start) * 1e-6;
          }
        }
      }
    }
    double[] median =
        Arrays.stream(millis)
            .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[ROUNDS / 2])
            .toArray();
    System.out.println(
        String.format(
            Locale.ROOT,
            "| %s | %s | %.0f | %.0f | %.0f | %.2f |",
            system,
            method,
            median[0],
            median[1],
            median[2],
            median[1] / median[2]));
  }
}
