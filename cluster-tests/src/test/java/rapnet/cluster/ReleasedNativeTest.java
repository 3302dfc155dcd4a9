package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever a C, Fortran or PETSc program could use in the release is still there. */
class ReleasedNativeTest {
  private static final Path LISTS =
      Cluster.ROOT.resolve("cluster-tests/src/test/resources/rapnet/release");

  @TempDir private Path work;

  @Test
  void theCLibraryKeepsItsSymbolsHeaderAndOptions() throws IOException {
    assertExports("librapnet.so");
    NativePrefix.shell(
        NativePrefix.get(),
        work,
        """
        cc "$ROOT/cluster-tests/src/test/c/released.c" -o released $(pkg-config --cflags --libs rapnet)
        """);
    Stream<Object> command =
        Stream.concat(Stream.of(work.resolve("released"), "--unheard-of"), list("options.txt"));
    // The one refusal shows that the program would print any other.
    assertThat(Cluster.of(Mode.MPI, 1).in(work).program(command.toArray()).cleanOutput())
        .hasLineCount(1)
        .contains("--unheard-of");
  }

  @Test
  void theFortranModuleKeepsItsSymbolsNamesAndConstants() throws IOException {
    NativePrefix.assumeInstalled("gfortran", "mpifort");
    assertExports("librapnet_fortran.a");
    NativePrefix.shell(
        NativePrefix.get(),
        work,
        """
        mpifort "$ROOT/cluster-tests/src/test/fortran/released.f90" -o released \
          $(pkg-config --cflags --libs rapnet-fortran)
        ./released
        """);
  }

  @Test
  void thePetscPlugInKeepsItsSymbolAndOptions() throws IOException {
    Path program = PetscPrograms.tutorial("ex2");
    assertExports("librapnet_petsc.so");
    Path plugIn = NativePrefix.get().resolve("lib/librapnet_petsc.so");
    Stream<Object> command =
        Stream.concat(
            Stream.of(program, "-dll_append", plugIn, "-pc_type", "rapnet", "-options_left"),
            list("petsc-options.txt").flatMap(option -> Stream.of(option.split(" "))));
    assertThat(Cluster.of(Mode.MPI, 1).in(work).program(command.toArray()).cleanOutput())
        .contains("There are no unused options");
  }

  private static void assertExports(String library) throws IOException {
    NativePrefix.assumeInstalled("nm");
    Path file = NativePrefix.get().resolve("lib").resolve(library);
    String table = library.endsWith(".so") ? "-D" : "-g";
    List<String> exported =
        Cluster.alone()
            .program("nm", table, "--portability", "--defined-only", file)
            .cleanOutput()
            .lines()
            .map(line -> library + " " + line.split(" ", 2)[0])
            .toList();
    List<String> released = list("symbols.txt").filter(line -> line.startsWith(library)).toList();
    assertThat(released).isNotEmpty().isSubsetOf(exported);
  }

  private static Stream<String> list(String name) throws IOException {
    return Files.readAllLines(LISTS.resolve(name)).stream().filter(line -> !line.startsWith("#"));
  }
}
