package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The list of methods that a rank with one core lets the optimising compiler have. */
class CompilationBudgetTest {
  private static final String LIST =
      "source launch-scripts/lib/compilation.sh; printf '%s\\n' \"${hot_methods[@]}\"";

  @Test
  void everyClassThatComputesOnVectorsIsListedWhole() throws IOException {
    List<String> patterns =
        Cluster.alone()
            .program("bash", "-c", LIST)
            .cleanOutput()
            .lines()
            .filter(method -> method.endsWith("::*"))
            .map(method -> ".*/rapnet/" + method.replace("::*", "").replace("*", ".*") + ".java")
            .toList();
    List<String> kernels = new ArrayList<>();
    for (String module : List.of("partitioning", "tornado-gnn", "mpi-solver")) {
      try (Stream<Path> files = Files.walk(Cluster.ROOT.resolve(module + "/src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          if (Files.readString(file).matches("(?s).*Vector\\.from(Array|MemorySegment)\\(.*")) {
            kernels.add(file.toString());
          }
        }
      }
    }
    assertThat(kernels).isNotEmpty().allMatch(file -> patterns.stream().anyMatch(file::matches));
  }

  @Test
  void onOneCoreTheKernelsAreOptimisedAndTheRestOfTheSetUpIsNot() {
    List<String> optimiser =
        Cluster.alone()
            .with("RAPNET_CORES", "1")
            .with("RAPNET_JAVA_OPTS", "-XX:+PrintCompilation -XX:+DisplayVMOutputToStdout -Xbatch")
            .rapnet("solve", "--problem", "poisson3d:200k", "--backend", "cpu")
            .stdout()
            .lines()
            .filter(line -> line.matches(".* 4 +rapnet\\..*"))
            .toList();
    assertThat(optimiser)
        .anyMatch(line -> line.contains("FloatProducts::byVectors"))
        .noneMatch(line -> line.contains("FloatProducts::") && line.contains("SKIPPED"))
        .anyMatch(line -> line.contains("precond.amg.") && line.contains("SKIPPED"));
  }
}
