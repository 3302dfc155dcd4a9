package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;

/** The environments that {@code cluster-tests/run} fetches from conda-forge. */
enum Conda {
  /** Open MPI 5, with a current PETSc. */
  OPENMPI5,
  MVAPICH,
  /** MPICH 5 with a current PETSc, and Python with SciPy, scikit-learn and FEniCSx. */
  PYTHON;

  /** Any number of ranks on one machine, without banners. */
  private static final String SETTINGS =
      """
      export OMPI_CC=cc MPICH_CC=cc CC=cc UCX_TLS=self,sm MPIR_CVAR_CH4_PROGRESS_THROTTLE=1 \
        OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 PRTE_ALLOW_RUN_AS_ROOT=1 \
        PRTE_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,sm \
        OMPI_MCA_smsc=^cma OMPI_MCA_mpi_yield_when_idle=1 OPENBLAS_NUM_THREADS=1 \
        PYTHONDONTWRITEBYTECODE=1
      """;

  /** Skips the calling test if the environment is not there. */
  Path home() {
    Path home =
        Path.of(
            System.getenv().getOrDefault("RAPNET_TEST_CONDA", ""), name().toLowerCase(Locale.ROOT));
    assumeTrue(
        Files.exists(Path.of(home + ".complete")),
        "no " + home.getFileName() + " from conda-forge: let cluster-tests/run fetch it");
    return home;
  }

  /** Runs lines of bash that know the environment as $ENV, and the checkout as $ROOT. */
  Finished beside(Path directory, String lines) {
    Path home = home();
    Cluster.alone().rapnet("--version").cleanOutput();
    return Cluster.alone()
        .in(directory)
        .within(Duration.ofMinutes(5))
        .with("ENV", home)
        .with("ROOT", Cluster.ROOT)
        .program("bash", "-ec", SETTINGS + lines);
  }

  /** The same, with the environment's programs first. They must succeed; returns their output. */
  String within(Path directory, String lines) {
    Finished job =
        beside(
            directory, "export PATH=$ENV/bin:$PATH PKG_CONFIG_PATH=$ENV/lib/pkgconfig\n" + lines);
    assertThat(job.status()).as("status of %s: %s", lines, job).isZero();
    return job.stdout();
  }
}
