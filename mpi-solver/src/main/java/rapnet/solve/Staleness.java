package rapnet.solve;

/** Tells when a reused preconditioner gains much more slowly than it did when it was new. */
final class Staleness {
  private static final double SLOWDOWN = 1.5;
  // Short solves say little about a rate.
  private static final int SPARE_ITERATIONS = 2;
  private static final double FEWEST_DIGITS = 2;

  // Iterations for each digit gained, in the slowest solve with the new preconditioner.
  private double freshRate = Double.NaN;

  boolean hasBaseline() {
    return !Double.isNaN(freshRate);
  }

  void noteFresh(SolveResult result) {
    for (ColumnOutcome column : result.columns()) {
      double rate = column.iterations() / digits(column);
      if (digits(column) >= FEWEST_DIGITS && result.fallbacks().isEmpty() && !(rate <= freshRate)) {
        freshRate = rate;
      }
    }
  }

  boolean shows(SolveResult result) {
    return !result.fallbacks().isEmpty() || result.columns().stream().anyMatch(this::isSlow);
  }

  private boolean isSlow(ColumnOutcome column) {
    double digits = digits(column);
    return (column.reason().blamesMethod() && digits < FEWEST_DIGITS)
        || column.iterations() > SLOWDOWN * freshRate * digits + SPARE_ITERATIONS;
  }

  /** Zero where nothing was gained, and at most those that a double has. */
  private static double digits(ColumnOutcome column) {
    double gain = column.history()[0] / column.iteratedResidual();
    return gain > 1 ? Math.min(16, Math.log10(gain)) : 0;
  }
}
