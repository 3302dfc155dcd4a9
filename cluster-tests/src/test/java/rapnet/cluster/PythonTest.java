package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Python package, as pip installs it into a fresh environment outside the checkout. */
class PythonTest {
  private static final String EXAMPLES = "\"$ROOT\"/cluster-tests/src/examples/python/";
  private static final String TESTS = "\"$ROOT\"/cluster-tests/src/test/python/";

  @TempDir static Path work;

  /** Not before all, where a skip would go unreported. */
  @BeforeEach
  void install() {
    if (Files.notExists(work.resolve("fresh"))) {
      run(
          """
          python -m venv --system-site-packages --without-pip fresh
          fresh/bin/python -m pip install --no-index "$ROOT/mpi-solver"
          """);
    }
  }

  @Test
  void theReadmesLinesSolve() throws IOException {
    String readme = Files.readString(Cluster.ROOT.resolve("README.md"));
    MatchResult lines =
        Pattern.compile("(?s)```python\n(.*?)```")
            .matcher(readme)
            .results()
            .findFirst()
            .orElseThrow();
    Files.writeString(work.resolve("readme.py"), lines.group(1) + "print(abs(A @ x - b).max())");
    assertThat(Double.parseDouble(run("fresh/bin/python readme.py"))).isLessThan(1e-5);
  }

  @Test
  void keepsItsContractAloneAndOnTwoRanks() {
    run("fresh/bin/python " + TESTS + "serial.py");
    assertThat(run("mpiexec -n 2 fresh/bin/python " + TESTS + "parallel.py")).isEqualTo("kept\n");
  }

  /** Its librapnet is for another MPI than this mpi4py's. */
  @Test
  void thePrefixHasThePackageToo() {
    String python = "PYTHONPATH='" + NativePrefix.get().resolve("lib/python") + "' python ";
    assertThat(run(python + EXAMPLES + "poisson.py").lines())
        .hasSize(3)
        .allMatch(line -> Double.parseDouble(line.replaceFirst(".* ", "")) <= 1e-8);
  }

  @Test
  void theEmbeddingIsScikitLearns() {
    assertThat(run("fresh/bin/python " + EXAMPLES + "embedding.py").lines())
        .hasSize(2)
        .allMatch(line -> Double.parseDouble(line.replaceFirst(".* ", "")) > 0.9999);
  }

  @Test
  void fenicsxSolvesTheHeatEquationOnTwoRanks() {
    assertThat(run("XDG_CACHE_HOME=$PWD mpiexec -n 2 fresh/bin/python " + EXAMPLES + "heat.py"))
        .matches("1?\\d iterations, peak 0.822, expected 0.822\n");
  }

  private static String run(String lines) {
    return Conda.PYTHON.within(work, lines);
  }
}
