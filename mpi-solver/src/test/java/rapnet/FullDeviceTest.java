package rapnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import rapnet.backend.device.TestDevice;
import rapnet.precond.amg.Sample;

/** What the library does on the real TornadoVM runtime when a device has too little memory. */
class FullDeviceTest {
  private static final Options TINY =
      Options.defaults().withThreads(1).with("device", "0").with("device-memory", "1m");

  @BeforeEach
  void needsADevice() {
    TestDevice.assumePresent();
  }

  @Test
  void aRebuildThatOutgrowsItMovesToTheCpu() {
    Sample small = Sample.held(15, 1);
    Sample large = Sample.held(200, 1);
    Ranks ranks = Ranks.single();
    SparseMatrix first = Given.matrix(ranks, small);
    SparseMatrix second = Given.matrix(ranks, large);
    try (LinearSolver solver = LinearSolver.setUp(first, TINY)) {
      assertThat(Given.solve(solver, first, small).backend()).isEqualTo("tornado");
      assertThat(solver.update(second, Reuse.REBUILD)).isEqualTo(Reuse.REBUILD);
      Result result = Given.solve(solver, second, large);
      assertThat(result.backend()).isEqualTo("cpu");
      assertThat(result.fallbacks()).singleElement().asString().contains("moved to the cpu");
    }
    assertThatThrownBy(() -> LinearSolver.setUp(second, TINY.with("backend", "tornado")))
        .isInstanceOf(PlatformException.class)
        .hasMessageContaining("out of memory");
  }

  /** The matrix fits, and the vectors of the search do not. */
  @Test
  void aSearchForEigenpairsMovesToTheCpu() {
    try (EigenSolver solver =
        EigenSolver.setUp(Given.matrix(Ranks.single(), Sample.held(44, 1)), TINY)) {
      EigenResult result = solver.smallest(2);
      assertThat(result.converged()).isTrue();
      assertThat(result.backend()).isEqualTo("cpu");
      assertThat(result.fallbacks()).singleElement().asString().contains("moved to the cpu");
    }
  }
}
