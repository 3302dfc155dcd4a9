package rapnet.precond.amg;

import rapnet.analysis.Level;
import rapnet.analysis.RowSummary;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.LevelGraph;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * Forms a plain coarse operator with a learned factor on each fine entry. The diagonal is set so
 * that the row sums stay those of the unweighted operator.
 */
public record ReweightedSum(LevelGraph graph, Transfer transfer, Level coarse) {
  // With entries of both signs, keeping the row sum could flip the sign of the diagonal, and so of
  // the smoother. The diagonal therefore keeps at least about this fraction of its share of the
  // row.
  private static final double LEAST_SHARE = 0.25;

  /** Takes a fine entry and the coarse one that it is summed into. */
  @FunctionalInterface
  public interface Term {
    void add(int fineEntry, int coarseEntry);
  }

  /** Collective. {@code fine} has a value for each entry of the graph. */
  Level apply(Workers workers, double[] fine, float[] factor) {
    DistributedMatrix plain = coarse.matrix();
    double[] value = new double[plain.local().entries()];
    forEachOwnedTerm(workers, (from, to) -> value[to] += factor[from] * fine[from]);
    terms().addRemote(workers, entry -> factor[entry] * fine[entry], value);
    workers.forEachBlock(
        plain.rows().owned(),
        1024,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            setDiagonal(row, value);
          }
        });
    DistributedMatrix matrix = plain.withValues(value);
    RowSummary summary = RowSummary.of(workers, matrix.local());
    double[] mass = coarse.mass().clone();
    for (int row = 0; row < mass.length; row++) {
      // Factors shrink a row's rounding errors along with the row.
      double before = coarse.summary().diagonal()[row];
      mass[row] *= before == 0 ? 1 : Math.abs(summary.diagonal()[row] / before);
    }
    return new Level(matrix, summary, coarse.labels(), mass, coarse.symmetric());
  }

  /** Visits the entries whose row and aggregate both lie on this rank, by coarse row. */
  public void forEachOwnedTerm(Workers workers, Term term) {
    terms().forEachOwned(workers, term);
  }

  /**
   * Sets a coarse row's diagonal from its other values. A null row stays null.
   *
   * @return zero if the row keeps its sum, and otherwise the diagonal over the other magnitudes
   */
  public double setDiagonal(int row, double[] value) {
    CsrMatrix pattern = coarse.matrix().local();
    double plain = coarse.summary().diagonal()[row];
    int diagonal = pattern.find(row, row);
    if (diagonal < 0) {
      return 0;
    }
    value[diagonal] = 0;
    double change = 0;
    double coupling = 0;
    for (int entry = pattern.rowStart()[row]; entry < pattern.rowStart()[row + 1]; entry++) {
      change += entry == diagonal ? 0 : value[entry] - pattern.value()[entry];
      coupling += Math.abs(value[entry]);
    }
    if (plain == 0) {
      return 0;
    }
    double least = LEAST_SHARE * plain / coarse.summary().norm(row);
    boolean kept = Math.signum(plain) * (plain - change) >= Math.abs(least) * coupling;
    value[diagonal] = kept ? plain - change : least * coupling;
    return kept ? 0 : least;
  }

  private CoarseTerms terms() {
    return new CoarseTerms(graph.matrix(), graph.aggregate(), transfer, coarse.matrix());
  }
}
