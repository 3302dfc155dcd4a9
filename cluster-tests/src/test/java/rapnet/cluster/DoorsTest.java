package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.LinearSolver;
import rapnet.Options;
import rapnet.Ranks;
import rapnet.Result;
import rapnet.SparseMatrix;
import rapnet.backend.device.TestDevice;
import rapnet.config.Labels;

/** The same system and settings through every door: the five-point Laplacian of PETSc's ex2. */
class DoorsTest {
  private static final Duration TIME_LIMIT = Duration.ofMinutes(5);

  @TempDir Path directory;

  /** What a door says that it ran. */
  private record Ran(String method, String backend, int iterations) {}

  /** The matrix as triplets, and its product with a vector of ones. */
  private record Grid(long[] row, long[] column, double[] value, double[] b) {
    static Grid of(int side) {
      List<int[]> pairs = new ArrayList<>();
      for (int row = 0; row < side * side; row++) {
        for (int column : new int[] {row - side, row - 1, row, row + 1, row + side}) {
          boolean adjacent = column / side == row / side || column % side == row % side;
          if (column >= 0 && column < side * side && adjacent) {
            pairs.add(new int[] {row, column});
          }
        }
      }
      double[] b = new double[side * side];
      pairs.forEach(pair -> b[pair[0]] += entry(pair));
      return new Grid(
          pairs.stream().mapToLong(pair -> pair[0]).toArray(),
          pairs.stream().mapToLong(pair -> pair[1]).toArray(),
          pairs.stream().mapToDouble(Grid::entry).toArray(),
          b);
    }

    private static double entry(int[] pair) {
      return pair[0] == pair[1] ? 4 : -1;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "60, sa, method sa",
    "60, agg, cycle w overcorrection 1.2 partition nonzeros",
    "60, rapnet, model general sweeps 2",
    "12, jacobi, expected-solves 1"
  })
  void allRunTheSameMethodForTheSameIterations(int side, String method, String settings)
      throws IOException {
    assertAlike(side, method, "cpu", settings + " backend cpu");
  }

  @Test
  void allRunOnTheDevice() throws IOException {
    TestDevice.assumePresent();
    assertAlike(60, "sa", "tornado", "method sa backend tornado device-memory 256m");
  }

  private void assertAlike(int side, String method, String backend, String words)
      throws IOException {
    Map<String, String> settings = new LinkedHashMap<>();
    for (Iterator<String> word = List.of(words.split(" ")).iterator(); word.hasNext(); ) {
      settings.put(word.next(), word.next());
    }
    Grid grid = Grid.of(side);
    Ran command = command(grid, settings);
    assertThat(command.method()).isEqualTo(method);
    assertThat(command.backend()).isEqualTo(backend);
    assertThat(java(grid, settings)).as("Java").isEqualTo(command);
    assertThat(c(side, settings)).as("C").isEqualTo(command);
    assertThat(petsc(side, settings)).as("PETSc").isEqualTo(command);
  }

  private Ran command(Grid grid, Map<String, String> settings) throws IOException {

    StringBuilder matrix = new StringBuilder("%%MatrixMarket matrix coordinate real general\n");
    matrix.append("%d %1$d %d\n".formatted(grid.b().length, grid.value().length));
    for (int at = 0; at < grid.value().length; at++) {
      matrix.append(
          "%d %d %s\n".formatted(grid.row()[at] + 1, grid.column()[at] + 1, grid.value()[at]));
    }
    Files.writeString(directory.resolve("a.mtx"), matrix);
    Files.write(
        directory.resolve("b.txt"), Arrays.stream(grid.b()).mapToObj(Double::toString).toList());
    String line =
        "solve a.mtx --rhs b.txt --report run.json " + spelled(settings, name -> "--" + name);
    twoRanks().rapnet((Object[]) line.split(" ")).cleanOutput();
    JsonObject report =
        JsonParser.parseString(Files.readString(directory.resolve("run.json"))).getAsJsonObject();
    return new Ran(
        report.get("method").getAsString(),
        report.get("backend").getAsString(),
        report.get("iterations").getAsInt());
  }

  private static Ran java(Grid grid, Map<String, String> settings) {
    Options options = Options.defaults();
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      options = options.with(setting.getKey(), setting.getValue());
    }

    SparseMatrix matrix =
        SparseMatrix.fromTriplets(
            Ranks.single(),
            grid.b().length,
            grid.b().length,
            grid.row(),
            grid.column(),
            grid.value());
    try (LinearSolver solver = LinearSolver.setUp(matrix, options)) {
      Result result = solver.solve(grid.b());
      assertThat(result.converged()).isTrue();
      return new Ran(Labels.of(result.method()), result.backend(), result.iterations());
    }
  }

  private Ran c(int side, Map<String, String> settings) {
    NativePrefix.shell(
        NativePrefix.get(),
        directory,
        "mpicc "
            + NativePrefix.STRICT
            + " -o grid \"$ROOT/cluster-tests/src/test/c/grid.c\" $(pkg-config --cflags --libs rapnet) -lm");
    return viewed(twoRanks().program("./grid", side, spelled(settings, name -> "--" + name)));
  }

  /** PETSc's own CG, which stops by the same rule as ours. */
  private Ran petsc(int side, Map<String, String> settings) {
    String line =
        "%s -m %d -n %2$d -dll_append %s -pc_type rapnet -ksp_type cg -ksp_norm_type unpreconditioned -ksp_rtol 1e-8 -ksp_view %s"
            .formatted(
                PetscPrograms.tutorial("ex2"),
                side,
                NativePrefix.get().resolve("lib/librapnet_petsc.so"),
                spelled(settings, name -> "-pc_rapnet_" + name.replace('-', '_')));
    return viewed(twoRanks().program((Object[]) line.split(" ")));
  }

  private Cluster twoRanks() {
    return Cluster.of(Mode.MPI, 2).in(directory).within(TIME_LIMIT);
  }

  private static Ran viewed(Finished job) {
    Matcher view =
        Pattern.compile("(?s)(\\w+) back end.*method +(\\w+).*iterations (\\d+)\\s*$")
            .matcher(job.cleanOutput());
    assertThat(view.find()).as("a view in %s", job).isTrue();
    return new Ran(view.group(2), view.group(1), Integer.parseInt(view.group(3)));
  }

  private static String spelled(Map<String, String> settings, UnaryOperator<String> flag) {
    return settings.entrySet().stream()
        .map(setting -> flag.apply(setting.getKey()) + " " + setting.getValue())
        .collect(Collectors.joining(" "));
  }
}
