package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Launchers, MPI libraries and releases of PETSc other than the system's. */
class OtherMpisTest {
  private static final String SOLVE =
      " \"$ROOT/launch-scripts/rapnet\" solve --problem poisson2d:4k";

  @TempDir Path work;

  @ParameterizedTest
  @CsvSource({"OPENMPI5, mpirun", "OPENMPI5, prterun", "MVAPICH, mpiexec"})
  void aLauncherLeadsToItsOwnLibrary(Conda conda, String launcher) {
    assertThat(conda.beside(work, "\"$ENV\"/bin/" + launcher + " -n 2" + SOLVE).stdout())
        .containsOnlyOnce("2 ranks (mpi)")
        .containsOnlyOnce("converged");
  }

  @Test
  void ranksOfAnUncountedJobDoNotSolveAlone() {
    String line = "RAPNET_MPI_LIBRARY=none \"$ENV\"/bin/prterun -n 2" + SOLVE;
    Finished job = Conda.OPENMPI5.beside(work, line);
    assertThat(job.status()).isEqualTo(3);
    assertThat(job.stderr()).contains("nothing can connect these ranks");
    assertThat(job.stdout()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"'', 2 threads", "--bind-to hwthread, 1 thread"})
  void openMpi5sDefaultBindingIsWidened(String options, String threads) {
    assumeTrue(Runtime.getRuntime().availableProcessors() >= 2, "there is one CPU");
    String line = "RAPNET_CORES=2 \"$ENV\"/bin/mpirun -n 1 " + options + SOLVE;
    assertThat(Conda.OPENMPI5.beside(work, line).stdout()).contains(threads + " each");
  }

  @Test
  void theStandardAbiServes() {
    String line = "RAPNET_MPI_LIBRARY=$ENV/lib/libmpi_abi.so.1 mpiexec -n 2" + SOLVE;
    assertThat(Conda.PYTHON.within(work, line)).containsOnlyOnce("2 ranks (mpi)");
  }

  @Test
  void soItDoesInACProgram() {
    String lines =
        """
        MPICC=mpicc_abi "$ROOT/launch-scripts/install" --no-fortran --no-petsc prefix
        mpicc_abi "$ROOT/cluster-tests/src/test/c/grid.c" -o grid -Iprefix/include -Lprefix/lib \
          -Wl,-rpath,"$PWD/prefix/lib" -lrapnet -lm
        mpiexec -n 2 ./grid 40 ""
        """;
    assertThat(Conda.PYTHON.within(work, lines)).contains("ranks 2,", "iterations");
  }

  /** MVAPICH stands in for Cray's library, under a launcher with none beside it. */
  @Test
  void craysCompilerWrapperIsAsked() throws IOException {
    Path home = Conda.MVAPICH.home();
    Path library = Files.createDirectory(work.resolve("cray")).resolve("libmpi_gnu_123.so.12");
    Files.createSymbolicLink(library, home.resolve("lib/libmpi.so.0"));
    Scripts.write(
        work.resolve("bin/cc"),
        "[[ $1 == --cray-print-opts=libs ]] && echo -L" + library.getParent() + " -lmpi_gnu_123");
    String lines =
        """
        cp "$ENV"/bin/{mpiexec.hydra,hydra_pmi_proxy} bin
        export LD_LIBRARY_PATH=$PWD/dependencies PATH=$PWD/bin:$PATH CRAYPE_VERSION=2.7
        mkdir dependencies
        ln -s "$ENV"/lib/*.so* dependencies
        rm dependencies/lib{mpi,tinfo}*
        bin/mpiexec.hydra -n 2\
        """;
    assertThat(Conda.MVAPICH.beside(work, lines + SOLVE).stdout())
        .containsOnlyOnce("2 ranks (mpi)");
  }

  @ParameterizedTest
  @EnumSource(names = {"OPENMPI5", "PYTHON"})
  void thePlugInKeepsItsContractWithACurrentPetscAndRefusesAnother(Conda conda) {
    PetscPrograms.assumeInstalled();
    String lines =
        """
        "$ROOT/launch-scripts/install" --no-fortran prefix
        mpicc "$ROOT/cluster-tests/src/test/c/petsc_host.c" -o host \
          $(pkg-config --cflags --libs PETSc) -lm
        mpiexec -n 2 ./host -dll_append "$PWD/prefix/lib/librapnet_petsc.so" -pc_type rapnet
        """;
    assertThat(conda.within(work, lines)).contains("all checks passed", "ranks 2,");

    Path foreign = NativePrefix.get().resolve("lib/librapnet_petsc.so");
    Finished job =
        conda.beside(work, "\"$ENV\"/bin/mpiexec -n 1 ./host -dll_append '" + foreign + "'");
    assertThat(job.status()).isNotZero();
    assertThat(job.stderr()).contains("rapnet: the plug-in is for", "install RAPNet again");
  }
}
