package rapnet.app.cli;

import java.util.Locale;
import rapnet.krylov.Monitor;
import rapnet.solve.StopRule;

/**
 * Turns residuals into the share of a solve that is done: the digits gained, or the iterations
 * spent.
 */
final class Gauge implements Monitor {
  private static final double TIGHTEST = 1e-16;

  private final Status status;
  private final double digitsWanted;
  private final int maxIterations;
  private final double[] shares;
  private double sum;

  Gauge(Status status, StopRule rule, int columns) {
    this.status = status;
    digitsWanted = Math.log(Math.max(TIGHTEST, rule.tolerance()));
    maxIterations = rule.maxIterations();
    shares = new double[columns];
  }

  @Override
  public synchronized void onIteration(int column, int iteration, double residual) {
    if (column >= shares.length) {
      return;
    }
    double gained = residual < 1 ? Math.log(residual) / digitsWanted : 0;
    double share = Math.min(1, Math.max(gained, (double) iteration / maxIterations));
    if (share > shares[column]) {
      sum += share - shares[column];
      shares[column] = share;
    }
    status.advance(
        sum / shares.length,
        () -> String.format(Locale.ROOT, "it. %3d, %.0e", iteration, residual));
  }
}
