package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.LEVELS;
import static rapnet.config.Settings.METHOD;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.Method;
import rapnet.analysis.Level;
import rapnet.app.gallery.Family;
import rapnet.app.gallery.RightSides;
import rapnet.backend.Backend;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.SingleProcess;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.model.Models;
import rapnet.precond.amg.Hierarchy;
import rapnet.precond.amg.LearnedCorrection;
import rapnet.precond.amg.Sample;
import rapnet.precond.amg.Transfer;
import rapnet.solve.PreparedMatrix;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/** Real processes build the hierarchy that one process builds, and need its iterations. */
class PartitionIndependenceTest {
  @ParameterizedTest
  @CsvSource({"MPI, 1", "MPI, 2", "MPI, 3", "MPI, 4", "MPJ, 1", "MPJ, 2", "MPJ, 3", "MPJ, 4"})
  void ranksDoNotChangeTheMathematics(Mode mode, int ranks, @TempDir Path directory)
      throws IOException {
    Path file = directory.resolve("findings");
    assertThat(Cluster.of(mode, ranks).main(Survey.class, file).cleanOutput())
        .isEqualTo(ranks + " on " + mode.comm() + "\n");
    Map<String, Double> found = new TreeMap<>();
    for (String line : Files.readAllLines(file)) {
      int split = line.indexOf('=');
      found.put(line.substring(0, split), Double.valueOf(line.substring(split + 1)));
    }
    Map<String, Double> expected = Survey.of(new SingleProcess());
    // The entries of P are named by labels, so equal names mean equal aggregates.
    assertThat(List.copyOf(found.keySet())).isEqualTo(List.copyOf(expected.keySet()));
    assertThat(expected)
        .anySatisfy(
            (name, value) ->
                assertThat(name.startsWith("P") && value != 1).as("a corrected entry").isTrue());
    expected.forEach(
        (name, value) ->
            assertThat(found.get(name))
                .as(name)
                .isCloseTo(
                    value,
                    within(name.startsWith("iterations") ? 1 : 1e-4 * (1 + Math.abs(value)))));
  }

  /** Writes the iterations, and every entry of the corrected hierarchy by its labels. */
  public static final class Survey {
    private Survey() {}

    public static void main(String[] args) {
      RankMain.run(
          args,
          comm -> {
            List<String> lines = of(comm).entrySet().stream().map(Object::toString).toList();
            if (comm.rank() == 0) {
              try {
                Files.write(Path.of(args[0]), lines);
              } catch (IOException failure) {
                throw new UncheckedIOException(failure);
              }
            }
            return comm.size() + " on " + comm.transport();
          });
    }

    /** Collective. */
    static Map<String, Double> of(Communicator comm) {
      Workers workers = Workers.SERIAL;
      Backend backend = new CpuBackend(workers);
      DistributedMatrix matrix = Family.named("geometric2d").generate(comm, workers, 500, 1);
      PreparedMatrix prepared = PreparedMatrix.of(workers, backend, matrix);
      Hierarchy hierarchy =
          LearnedCorrection.apply(
              workers,
              backend,
              Models.load("geometric2d").weights(),
              Hierarchy.aggregate(workers, prepared.level(), 3, 1));
      Map<String, Double> findings = new TreeMap<>();
      for (int depth = 0; depth < hierarchy.transfers().size(); depth++) {
        Level coarse = hierarchy.levels().get(depth + 1);
        long[] above = Gather.everywhere(comm, hierarchy.levels().get(depth).labels());
        long[] below = Gather.everywhere(comm, coarse.labels());
        Transfer transfer = hierarchy.transfers().get(depth);
        note(findings, "P" + depth, transfer.prolongation(), above, below);
        note(findings, "R" + depth, transfer.restriction(), below, above);
        note(findings, "A" + (depth + 1), coarse.matrix(), below, below);
      }
      double[][] b = new RightSides(RightSides.Kind.MANUFACTURED, 1).generate(workers, matrix, 1);
      for (Method method : List.of(Method.AGG, Method.RAPNET)) {
        SolveResult result =
            Solver.setUp(
                    prepared,
                    Settings.DEFAULTS.with(METHOD, method).with(LEVELS, 3).with(FALLBACK, false))
                .solve(b, null, StopRule.of(1e-6, 300));
        assertThat(result.converged()).isTrue();
        findings.put("iterations of " + method, (double) result.iterations());
      }
      return findings;
    }

    private static void note(
        Map<String, Double> findings,
        String name,
        DistributedMatrix matrix,
        long[] rowLabels,
        long[] columnLabels) {
      Sample whole = Sample.gather(matrix);
      for (int row = 0; row < whole.size(); row++) {
        String prefix = name + " " + rowLabels[row] + " ";
        whole
            .rows()
            .get(row)
            .forEach((column, value) -> findings.put(prefix + columnLabels[column], value));
      }
    }
  }
}
