package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.config.Settings;
import rapnet.precond.amg.Sample;

/** Rows whose inverses overflow, as where Gaussian weights underflow between outliers. */
class TinyRowsTest {
  private static final int SIDE = 70;

  @ParameterizedTest
  @CsvSource({
    "method, rapnet",
    "method, agg",
    "method, sa",
    "method, spsa",
    "method, jacobi",
    "model, none",
    "model, general",
    "model, geometric2d",
    "smoother, damped-jacobi",
    "smoother, chebyshev",
    "smoother, polynomial",
    "smoother, spai",
    "smoother, block-jacobi"
  })
  void theyCostNoMoreThanRowsThatAreMerelySmall(String setting, String value) {
    Settings settings = Settings.DEFAULTS.withText(Settings.named(setting), value);
    Trial trial = Trial.of(2, settings).with(Settings.FALLBACK, false);
    int usual = trial.converge(withOutliers(1, 1e-100)).iterations();
    // The second has normal rows, which become subnormal when the matrix is scaled.
    for (Sample system : new Sample[] {withOutliers(1, 1e-310), withOutliers(1e15, 1e-297)}) {
      assertThat(trial.converge(system).iterations()).isLessThanOrEqualTo(usual + usual / 2);
    }
  }

  private static Sample withOutliers(double scale, double weight) {
    Sample grid = Sample.held(SIDE, 1).times(scale);
    int first = grid.size();
    Sample graph = Sample.empty(first + 3);
    for (int row = 0; row < first; row++) {
      graph.rows().get(row).putAll(grid.rows().get(row));
    }
    return graph
        .link(first / 5, first, 1e-5 * weight)
        .link(first, first + 1, 1e-10 * weight)
        .link(first / 3, first + 2, weight)
        .link(first / 2, first + 2, weight);
  }
}
