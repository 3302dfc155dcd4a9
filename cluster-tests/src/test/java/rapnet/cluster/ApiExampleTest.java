package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs the saddle-point example in a plain JVM. */
class ApiExampleTest {
  private static final String VECTOR_MODULE = "--add-modules=jdk.incubator.vector";

  @Test
  void threeRanksFindTheLoneRanksPressure() {
    double alone = pressure(run(Cluster.alone(), VECTOR_MODULE));
    // The floor carries part of the weight: less than the 1/2 of a fluid at rest.
    assertThat(alone).isBetween(0.25, 0.5);
    assertThat(pressure(run(Cluster.of(Mode.AUTO, 3), VECTOR_MODULE)))
        .isCloseTo(alone, within(2e-6));
  }

  @Test
  void aMissingFlagIsNamed() {
    assertThat(run(Cluster.alone()).stderr())
        .contains("rapnet.PlatformException: start java with --add-modules jdk.incubator.vector");
  }

  private static Finished run(Cluster cluster, String... flags) {
    List<Object> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    command.addAll(List.of(flags));
    command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-Duser.language=en"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), "Elasticity"));
    return cluster.program(command.toArray());
  }

  private static double pressure(Finished job) {
    assertThat(job.status()).as("status of %s", job).isZero();
    assertThat(job.stdout()).startsWith("converged after").hasLineCount(2);
    return Double.parseDouble(job.stdout().substring(job.stdout().lastIndexOf(':') + 1));
  }
}
