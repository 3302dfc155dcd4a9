package rapnet.precond.amg;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import rapnet.analysis.Level;
import rapnet.analysis.PenaltyRows;
import rapnet.analysis.RowSummary;
import rapnet.backend.Backend;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.DiagonalPreconditioner;
import rapnet.threads.Workers;

/**
 * Sweeps {@code x += M (b - A x)}, each with its own symmetric M, which is mostly a diagonal.
 * Post-smoothing takes them in reverse, so the cycle is symmetric. A row without a diagonal is left
 * alone.
 */
public record Jacobi(Backend.Matrix matrix, List<Sweep> sweeps) implements Smoother {
  static final double L1_DAMPING = 1.7;
  // Together they make a polynomial like Chebyshev's, whose magnitude is below one on (0, 1].
  private static final double LARGE_DAMPING = 3;
  private static final double SMALL_DAMPING = 1.3;

  /** The M of one sweep. */
  sealed interface Sweep {}

  record Weighted(Backend.Diagonal weights) implements Sweep {}

  record Sparse(Backend.Matrix inverse) implements Sweep {}

  /** Collective, as are the other factories. */
  static Jacobi of(Site site, double[] weights, int sweeps) {
    return new Jacobi(
        site.packed().matrix(),
        Collections.nCopies(sweeps, new Weighted(site.packed().pack(weights))));
  }

  static Jacobi repeating(Site site, List<? extends Sweep> once) {
    return new Jacobi(
        site.packed().matrix(),
        Collections.nCopies(site.sweeps(), once).stream().<Sweep>flatMap(List::stream).toList());
  }

  static Jacobi damped(Site site) {
    return of(
        site,
        site.hierarchy().smoothing().isEmpty()
            ? DiagonalPreconditioner.weights(site.level(), site.scale())
            : learnedWeights(site),
        site.sweeps());
  }

  static Jacobi l1(Site site, int sweeps) {
    Guide guide = site.guide();
    return of(
        site,
        guide.forLevel(l1Weights(site.workers(), guide.level(), site.scale(), L1_DAMPING)),
        sweeps);
  }

  /** The standard hierarchy's smoother, by formula. */
  static Jacobi paired(Site site) {
    return repeating(
        site,
        pairedWeights(site.workers(), site.guide(), site.scale()).stream()
            .map(weights -> new Weighted(site.packed().pack(site.guide().forLevel(weights))))
            .toList());
  }

  /**
   * The weights of each sweep of {@link #paired}. Overshooting would amplify what a flow carries.
   */
  public static List<double[]> pairedWeights(Workers workers, Guide guide, double scale) {
    double[] second = l1Weights(workers, guide.level(), scale, SMALL_DAMPING);
    double[] first = new double[second.length];
    double overshoot = LARGE_DAMPING / SMALL_DAMPING - 1;
    Arrays.setAll(first, row -> second[row] * (1 + overshoot * (1 - guide.skew(row))));
    return List.of(first, second);
  }

  /** The weights are capped at the inverse diagonal, which solves an uncoupled row. */
  static double[] l1Weights(Workers workers, Level level, double scale, double damping) {
    RowSummary summary = level.summary();
    double[] diagonal = summary.diagonal();
    double[] weight = new double[diagonal.length];
    workers.forEachBlock(
        weight.length,
        4096,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            if (diagonal[row] != 0) {
              double divisor = Math.max(Math.abs(diagonal[row]), summary.norm(row) / damping);
              weight[row] = RowSummary.quotient(1, scale * Math.copySign(divisor, diagonal[row]));
            }
          }
        });
    return weight;
  }

  /** The network's damping of each row over its l1 norm, with the diagonal's sign. */
  private static double[] learnedWeights(Site site) {
    double[] damping = site.hierarchy().smoothing().get(site.depth());
    RowSummary summary = site.level().summary();
    double[] diagonal = summary.diagonal();
    double[] weight = new double[diagonal.length];
    for (int row = 0; row < weight.length; row++) {
      if (diagonal[row] != 0) {
        // The networks were not trained on penalty rows, which one undamped sweep solves.
        double coupling = summary.coupling()[row];
        boolean solved = coupling > 0 && Math.abs(diagonal[row]) >= PenaltyRows.CONTRAST * coupling;
        weight[row] =
            RowSummary.quotient(
                solved ? 1 : damping[row],
                site.scale() * Math.copySign(summary.norm(row), diagonal[row]));
      }
    }
    return weight;
  }

  /** A diagonal sweep writes into the other vector, and the very last sweep must end in x. */
  @Override
  public boolean presmoothsIntoSpare() {
    return swaps(sweeps);
  }

  @Override
  public Sweeps in(Workspace work) {
    List<Sweep> afterFirst = sweeps.subList(1, sweeps.size());
    List<Sweep> reversed = sweeps.reversed();
    boolean endsInSpare = presmoothsIntoSpare();
    boolean startsInSpare = endsInSpare != swaps(afterFirst);
    return new Sweeps() {
      @Override
      public void presmooth(Vector b, Vector x, Vector spare) {
        Vector start = startsInSpare ? spare : x;
        switch (sweeps.getFirst()) {
          case Weighted(Backend.Diagonal weights) -> work.weigh(weights, b, start);
          case Sparse(Backend.Matrix inverse) -> work.multiply(inverse, b, start);
        }
        sweep(afterFirst, b, start, startsInSpare ? x : spare);
      }

      @Override
      public void postsmooth(Vector b, Vector x, Vector spare) {
        sweep(reversed, b, endsInSpare ? spare : x, endsInSpare ? x : spare);
      }

      private void sweep(List<Sweep> each, Vector b, Vector start, Vector spare) {
        Vector x = start;
        Vector other = spare;
        for (int i = 0; i < each.size(); i++) {
          switch (each.get(i)) {
            case Weighted(Backend.Diagonal weights) -> {
              work.smooth(matrix, weights, x, b, other);
              Vector old = x;
              x = other;
              other = old;
            }
            case Sparse(Backend.Matrix inverse) -> {
              work.residual(matrix, x, b, other);
              work.multiplyAdd(inverse, other, x);
            }
          }
        }
      }
    };
  }

  private static boolean swaps(List<Sweep> sweeps) {
    return sweeps.stream().filter(Weighted.class::isInstance).count() % 2 == 1;
  }
}
