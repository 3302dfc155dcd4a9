package rapnet.backend.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import jdk.incubator.vector.FloatVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Shape;
import rapnet.gnn.Units;

/** The kernels' shapes follow the vector length, which is fixed when a JVM starts. */
class NarrowVectorsTest {
  @Test
  void kernelsAreRightWith128BitVectors(@TempDir Path folder)
      throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-XX:MaxVectorSize=16",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                NarrowVectorsTest.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(jvm.waitFor(5, TimeUnit.MINUTES)).as("the JVM ended").isTrue();
      assertThat(jvm.exitValue()).as(Files.readString(log)).isZero();
      assertThat(log).content().contains("checked with 4 lanes");
    } finally {
      jvm.destroyForcibly();
    }
  }

  public static void main(String[] arguments) {
    CpuBackendTest contract = new CpuBackendTest();
    for (Precision precision : Precision.values()) {
      contract.operationsMatchTheReference(Shape.HUBS_AND_EMPTY_ROWS, precision, 1, 3);
      contract.operationsMatchTheReference(
          Shape.HUBS_AND_EMPTY_ROWS, precision, Backend.BLOCK_COLUMNS, 3);
    }
    contract.inferenceMatchesTheReference(64, 3, Units.GLOBAL, false);
    contract.generalInferenceMatchesTheReference(16, 1);
    System.out.println("checked with " + FloatVector.SPECIES_PREFERRED.length() + " lanes");
  }
}
