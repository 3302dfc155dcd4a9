package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Builds the C and Fortran examples as a user would, and runs them. */
class NativeExamplesTest {
  @TempDir private static Path work;

  @ParameterizedTest
  @CsvSource({"MPI, 1, whole, 1", "MPI, 3, whole, 3", "MPI, 3, split, 1 2", "MPICH, 3, split, 1 2"})
  void heatInCConvergesAtSecondOrder(Mode mode, int ranks, String groups, String sizes) {
    Path program = work.resolve("heat-" + mode);
    if (!Files.exists(program)) {
      NativePrefix.shell(
          NativePrefix.get(mode),
          work,
          "cc %s \"$ROOT\"/cluster-tests/src/examples/c/heat.c $(pkg-config --cflags --libs rapnet) -lm -o %s"
              .formatted(NativePrefix.STRICT, program.getFileName()));
    }
    assertSecondOrder(Cluster.of(mode, ranks).program(program, groups), sizes);
  }

  @ParameterizedTest
  @CsvSource({"1, whole, 1", "3, whole, 3", "3, split, 1 2"})
  void poissonInFortranConvergesAtSecondOrder(int ranks, String groups, String sizes) {
    NativePrefix.assumeInstalled("gfortran");
    Path program = work.resolve("build/poisson");
    if (!Files.exists(program)) {
      // The traps are the host's business, and must not go off inside the JVM.
      NativePrefix.shell(
          NativePrefix.get(),
          work,
          """
          cmake -S "$ROOT/cluster-tests/src/examples/fortran" -B build \
            -DCMAKE_Fortran_FLAGS='%s -fcheck=all -ffpe-trap=invalid,zero,overflow'
          cmake --build build
          """
              .formatted(NativePrefix.STRICT));
    }
    assertSecondOrder(Cluster.of(Mode.MPI, ranks).program(program, groups), sizes);
  }

  private static void assertSecondOrder(Finished job, String sizes) {
    List<String[]> lines = job.cleanOutput().lines().sorted().map(line -> line.split(" ")).toList();
    assertThat(lines).extracting(words -> words[1]).containsExactly(sizes.split(" "));
    for (String[] words : lines) {
      assertThat(Double.parseDouble(words[3])).as("error").isLessThan(1e-3);
      assertThat(Double.parseDouble(words[5])).as("order").isCloseTo(2, within(0.05));
    }
  }
}
