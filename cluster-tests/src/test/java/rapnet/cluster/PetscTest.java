package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The plug-in, in PETSc's own tutorials and in a program that checks its contract. */
class PetscTest {
  private static final String RESIDUALS = " -ksp_monitor_true_residual -ksp_converged_reason";

  @Test
  void needsUnderAFifthOfJacobisIterationsAt250kRows() {
    String problem = "-m 500 -n 500 -ksp_rtol 1e-10 -ksp_converged_reason";
    String ours = tutorial("ex2", 2, problem + " -pc_type rapnet -ksp_view" + RESIDUALS);
    assertThat(ours).contains("rows=250000", "type: rapnet", "type: gmres", "double");
    assertThat(trueResidual(ours)).isLessThan(1e-8);
    // CG, because Jacobi needs far more steps of restarted GMRES.
    String jacobi = tutorial("ex2", 2, problem + " -pc_type jacobi -ksp_type cg");
    assertThat(5 * iterations(ours)).isLessThan(iterations(jacobi));
  }

  @Test
  void rigidBodyModesSaveIterations() {
    String problem = "-ne 11 -ksp_type cg -ksp_rtol 1e-8 -pc_type rapnet -ksp_view" + RESIDUALS;
    String attached = tutorial("ex56", 1, problem + " -use_mat_nearnullspace");
    String fromCoordinates = tutorial("ex56", 1, problem);
    assertThat(List.of(attached, fromCoordinates))
        .allSatisfy(
            output -> {
              assertThat(output).contains("block size 3, near-null vectors 6");
              assertThat(trueResidual(output)).isLessThan(1e-6);
              assertThat(iterations(output)).isLessThan(30);
            });
  }

  /** Its rows are numbered by rank, so the matrix itself differs with the ranks. */
  @Test
  void takesNewtonStepsOnFourCoupledFields() {
    for (int ranks : new int[] {1, 3}) {
      String output =
          run(
                  PetscPrograms.newtonTutorial("ex19"),
                  ranks,
                  "-da_refine 3 -pc_type rapnet -ksp_rtol 1e-8 -ksp_converged_reason"
                      + " -snes_converged_reason")
              .cleanOutput();
      assertThat(output).contains("Nonlinear solve converged").doesNotContain("DIVERGED");
      assertThat(Pattern.compile("RTOL iterations (\\d+)").matcher(output).results())
          .isNotEmpty()
          .allMatch(solve -> Integer.parseInt(solve.group(1)) <= 40);
    }
  }

  @Test
  void servesSeveralBlocksAtOnceEachWithItsOptions() {
    String output =
        tutorial(
            "ex43",
            2,
            """
            -mx 32 -my 32 -stokes_ksp_type fgmres -stokes_pc_type fieldsplit \
            -stokes_fieldsplit_u_pc_type rapnet -stokes_fieldsplit_u_pc_rapnet_method sa \
            -stokes_fieldsplit_p_pc_type bjacobi -stokes_fieldsplit_p_pc_bjacobi_blocks 4 \
            -stokes_fieldsplit_p_sub_pc_type rapnet -stokes_fieldsplit_p_sub_pc_rapnet_method jacobi \
            -stokes_ksp_monitor_true_residual -stokes_ksp_view -options_left -help\
            """);
    assertThat(trueResidual(output)).isLessThan(1e-5);
    assertThat(output)
        .contains("-stokes_fieldsplit_u_pc_rapnet_sweeps", "There are no unused options")
        .containsPattern("type: rapnet\n(.*\n){0,3}.*\\bsa\\b")
        .containsPattern("type: rapnet\n(.*\n){0,3}.*\\bjacobi\\b");
  }

  @Test
  void keepsItsContractOnThreeRanksOfWhichOneIsEmpty() {
    Path host = PetscPrograms.build(Cluster.ROOT.resolve("cluster-tests/src/test/c/petsc_host.c"));
    String output = run(host, 3, "-pc_type rapnet -malloc_dump").cleanOutput();
    assertThat(output).contains("all checks passed").doesNotContain("bytes");
    assertThat(view(output, "first")).contains("1 built, 0 refreshed");
    assertThat(view(output, "new values")).contains("1 built, 1 refreshed");
    assertThat(view(output, "new pattern on one rank")).contains("2 built, 1 refreshed");
    assertThat(view(output, "told to rebuild")).contains("3 built, 1 refreshed");
    assertThat(view(output, "first")).contains("single precision");
    assertThat(view(output, "under cg")).contains("single precision");
    assertThat(view(output, "under gmres")).contains("double precision", "1 built");
    assertThat(view(output, "as told")).contains("double precision");
    assertThat(view(output, "baij")).contains("mpibaij", "1 built, 1 refreshed");
    assertThat(view(output, "sbaij")).contains("mpisbaij", "1 built, 1 refreshed");
    assertThat(view(output, "blocks")).contains("type: bjacobi", "type: rapnet");
    assertThat(view(output, "singular")).contains(", null vectors 1");
    assertThat(view(output, "shifted")).contains(", null vectors 0", "null space not used");
  }

  @Test
  void aBadOptionIsAPetscError() {
    Finished job =
        run(PetscPrograms.tutorial("ex2"), 1, "-pc_type rapnet -pc_rapnet_method guesswork");
    assertThat(job.status()).isNotZero();
    assertThat(job.stderr()).containsPattern("PETSC ERROR: rapnet: .*guesswork");
  }

  @Test
  void theRaceWithHypreMakesItsTable() {
    PetscPrograms.tutorial("ex2");
    NativePrefix.assumeInstalled("time");
    String table =
        Cluster.alone()
            .with("MPIRUN", "mpirun --allow-run-as-root --mca btl self")
            .program(
                "sh",
                "-c",
                "cluster-tests/hypre --side 40 --solves 4 --runs 1 --ranks 1 --prefix \"$0\"",
                NativePrefix.get())
            .cleanOutput();
    for (String name : List.of("rapnet", "hypre-default", "hypre-hmis", "hypre-aggressive")) {
      assertThat(table).containsPattern(name + " . [1-9]\\d? . \\de-\\d+( . [0-9.]+){3} . [1-9]");
    }
  }

  @Test
  void theRaceCountsTheSolvesToPullAhead() {
    assertThat(verdict(2.5, 1, 1, 2)).contains("from solve 2 on.");
    assertThat(verdict(10.5, 1, 1, 2)).contains("from solve 10 on, by extrapolation");
    assertThat(verdict(1, 2, 10, 1)).contains("never pulls ahead of peer");
  }

  /** Of four solves, each side with a cost to start and a cost a solve. */
  private static String verdict(double ourStart, double ours, double peerStart, double peers) {
    StringBuilder lines = new StringBuilder();
    for (int solve = 1; solve <= 4; solve++) {
      lines.append("solve rapnet 1 %s %s 9 0\n".formatted(solve, ourStart + solve * ours));
      lines.append("solve peer 1 %s %s 9 0\n".formatted(solve, peerStart + solve * peers));
    }
    String awk = "printf %s \"$0\" | LC_ALL=C awk -f cluster-tests/src/main/sh/race.awk";
    return Cluster.alone().program("sh", "-c", awk, lines).cleanOutput();
  }

  private static String tutorial(String name, int ranks, String options) {
    return run(PetscPrograms.tutorial(name), ranks, options).cleanOutput();
  }

  private static Finished run(Path program, int ranks, String options) {
    Path plugIn = NativePrefix.get().resolve("lib/librapnet_petsc.so");
    return Cluster.of(Mode.MPI, ranks)
        .in(program.getParent())
        .program(
            Stream.concat(Stream.of(program, "-dll_append", plugIn), Stream.of(options.split(" ")))
                .toArray());
  }

  private static String view(String output, String title) {
    return last("(?s)== " + title + "\n(.*?)(?===)", output + "==");
  }

  private static double trueResidual(String output) {
    return Double.parseDouble(last("\\|\\|r\\(i\\)\\|\\|/\\|\\|b\\|\\| (\\S+)", output));
  }

  private static int iterations(String output) {
    return Integer.parseInt(last("converged due to CONVERGED_RTOL iterations (\\d+)", output));
  }

  private static String last(String pattern, String output) {
    Matcher matcher = Pattern.compile(pattern).matcher(output);
    List<String> found = matcher.results().map(match -> match.group(1)).toList();
    assertThat(found).as("%s in %s", pattern, output).isNotEmpty();
    return found.getLast();
  }
}
