package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.METHOD;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.FieldSource;
import rapnet.Cycle;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.analysis.Level;
import rapnet.app.gallery.Family;
import rapnet.backend.Backend;
import rapnet.backend.cpu.CpuBackend;
import rapnet.backend.device.Device;
import rapnet.backend.device.DeviceBackend;
import rapnet.backend.device.DeviceMemory;
import rapnet.backend.device.TestDevice;
import rapnet.comm.SingleProcess;
import rapnet.config.Settings;
import rapnet.gnn.StandardWeights;
import rapnet.gnn.Weights;
import rapnet.model.Models;
import rapnet.precond.amg.CoarseSolve;
import rapnet.precond.amg.Coarsening;
import rapnet.precond.amg.CycleSettings;
import rapnet.precond.amg.Hierarchy;
import rapnet.precond.amg.HierarchySource;
import rapnet.precond.amg.MultigridPlan;
import rapnet.precond.amg.Sample;
import rapnet.precond.amg.SmootherKind;
import rapnet.precond.amg.Solid;
import rapnet.precond.amg.StandardOutputs;
import rapnet.threads.Workers;

/** Whole set-ups and solves with a device's kernels. */
@ParameterizedClass
@EnumSource(TestDevice.class)
class DeviceSolveTest {
  private static final Backend CPU = new CpuBackend(Workers.SERIAL);

  @Parameter TestDevice kind;

  private DeviceMemory memory;
  private Backend device;

  @BeforeEach
  void open() {
    memory = kind.roomy();
    device = new DeviceBackend(Workers.SERIAL, memory);
  }

  @ParameterizedTest
  @FieldSource("rapnet.model.Models#SHIPPED")
  void everyShippedModelCorrectsAsOnTheCpu(String model) {
    Level finest = Sample.hubs(600).level(new SingleProcess());
    Weights weights = Models.load(model).weights();
    MultigridPlan plan =
        new MultigridPlan(
            weights instanceof StandardWeights ? Coarsening.STANDARD : Coarsening.PLAIN,
            3,
            1,
            new CycleSettings(Cycle.V, SmootherKind.L1_JACOBI, 1, CoarseSolve.DIRECT, 1));
    Function<Backend, List<double[]>> corrected =
        backend ->
            numbersOf(
                HierarchySource.build(
                        Workers.SERIAL,
                        backend,
                        finest,
                        Optional.empty(),
                        plan,
                        Optional.of(weights))
                    .corrected());
    List<double[]> expected = corrected.apply(CPU);
    List<double[]> actual = corrected.apply(device);
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < expected.size(); i++) {
      double largest = Arrays.stream(expected.get(i)).map(Math::abs).max().orElse(0);
      assertThat(actual.get(i)).containsExactly(expected.get(i), within(5e-5 * largest));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "AGG, CG, 1, 1",
    "AGG, CG, 18, 3",
    "SA, GMRES, 1, 3",
    "AGG, BICGSTAB, 7, 1",
    "RAPNET, CG, 1, 3",
    "JACOBI, CG, 1, 1",
    "DIRECT, CG, 6, 3"
  })
  void methodsNeedTheCpusIterations(Method method, Krylov krylov, int columns, int ranks) {
    Sample graph = Sample.geometric(500);
    double[][] b =
        IntStream.range(0, columns)
            .mapToObj(seed -> graph.multiply(graph.normal(seed)))
            .toArray(double[][]::new);
    Trial trial =
        Trial.of(
            ranks,
            Settings.DEFAULTS.with(METHOD, method).with(KRYLOV, krylov).with(FALLBACK, false));
    SolveResult result = trial.on(_ -> device).solve(graph, b, null);
    assertThat(result.converged()).isTrue();
    assertThat(result.iterations()).isCloseTo(trial.solve(graph, b, null).iterations(), within(2));
  }

  @Test
  void nearNullVectorsNeedTheCpusIterations() {
    Solid plate = Solid.box(20, 20).clamped();
    Trial trial = Trial.of(1, Settings.DEFAULTS.with(FALLBACK, false)).nearNull(2, plate.modes());
    assertThat(trial.on(_ -> device).converge(plate.matrix()).iterations())
        .isCloseTo(trial.converge(plate.matrix()).iterations(), within(1));
  }

  @Test
  void anIterationWaitsForItsTwoReductionsAndMovesUnderAKilobyte() {
    Iterations seen = iterations(Sample.held(150, 1), 1, device);
    assertThat(seen.runs()).isEqualTo(2);
    assertThat(seen.bytes()).isLessThan(1000);
    // Six for each of the two large levels, and one for all small ones. The rest are CG's.
    assertThat(seen.launches()).isLessThanOrEqualTo(18);
  }

  @Test
  void anIterationWaitsOnceForEachHaloAndMovesNothingForItsRows() {
    // With fewer rows, the coarse levels would move onto one rank.
    Iterations narrow = iterations(grid(60, 320), 2, device);
    assertThat(narrow.runs()).isLessThanOrEqualTo(2 + narrow.halos());
    assertThat(iterations(grid(60, 1280), 2, device).bytes())
        .as("4 times the rows")
        .isLessThan(1.5 * narrow.bytes());
    // A rank sends and receives a row for each of three products at least.
    assertThat(iterations(grid(480, 40), 2, device).bytes() - narrow.bytes())
        .as("8 times the halo")
        .isBetween(6.0 * 8 * 420, 40.0 * 8 * 480);
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "16, 3"})
  void overlappingTheHalosChangesNoIteration(int columns, int ranks) {
    Sample graph = columns == 1 ? grid(50, 90) : Sample.hubs(3000);
    double[][] b =
        IntStream.range(0, columns)
            .mapToObj(seed -> graph.multiply(graph.normal(seed)))
            .toArray(double[][]::new);
    Trial trial = Trial.of(ranks, Settings.DEFAULTS.with(FALLBACK, false));
    SolveResult overlapped = trial.on(_ -> overlapping()).solve(graph, b, null);
    assertThat(overlapped.converged()).isTrue();
    assertThat(overlapped.iterations()).isEqualTo(trial.solve(graph, b, null).iterations());
  }

  @Test
  void theInteriorRunsWhileTheHaloTravels() {
    Iterations seen = iterations(grid(60, 320), 2, overlapping());
    assertThat(seen.runs())
        .isGreaterThan(2 + seen.halos())
        .isLessThanOrEqualTo(2 + 2 * seen.halos());
  }

  @Test
  void thePoolsAreSizedFromTheProblemAndNeedNotGrow() {
    try (Device own = kind.open(1024)) {
      DeviceMemory fresh = new DeviceMemory(own);
      Backend backend = new DeviceBackend(Workers.SERIAL, fresh);
      Sample grid = Sample.held(256, 1);
      backend.expect(grid.on(new SingleProcess()));
      long planned = fresh.bytesOfPools();
      Iterations seen = Iterations.of(fresh, backend, 1, grid::on);
      assertThat(fresh.bytesOfPools())
          .isEqualTo(planned)
          .isBetween(seen.bytesInUse(), 2 * seen.bytesInUse());
    }
  }

  /** Each growth copies the pools and compiles the kernels again. */
  @Test
  void theyGrowOnceForAHierarchyInDoublePrecision() {
    try (Device own = kind.open(1024)) {
      AtomicInteger allocations = new AtomicInteger();
      InvocationHandler counting =
          (_, method, arguments) -> {
            allocations.addAndGet(method.getName().equals("allocate") ? 1 : 0);
            return method.invoke(own, arguments);
          };
      DeviceMemory fresh =
          new DeviceMemory(
              (Device)
                  Proxy.newProxyInstance(
                      Device.class.getClassLoader(), new Class<?>[] {Device.class}, counting));
      Backend backend = new DeviceBackend(Workers.SERIAL, fresh);
      Iterations seen =
          Iterations.of(
              fresh,
              backend,
              1,
              comm -> Family.GRAINS_2D.generate(comm, Workers.SERIAL, 64_000, 1));
      assertThat(allocations).hasValue(2);
      assertThat(fresh.bytesOfPools()).isLessThanOrEqualTo(2 * seen.bytesInUse());
    }
  }

  @Test
  void onlyTheRealRuntimeIsReportedAsTornado() {
    assertThat(device.name()).isEqualTo(kind == TestDevice.TORNADO ? "tornado" : "plain java");
  }

  @Test
  void aKCycleLeavesItsSmallLevelsToTheCpu() {
    Trial trial = Trial.of(1, Settings.DEFAULTS.with(METHOD, Method.AGG)).on(_ -> device);
    int[] iterations = new int[1];
    Device.Usage usage =
        memory.profile(() -> iterations[0] = trial.converge(Sample.held(150, 1)).iterations());
    assertThat(usage.runs()).isLessThan(10L * iterations[0]);
  }

  @Test
  void theSameSystemAgainCompilesNothing() {
    Trial trial = Trial.of(1, Settings.DEFAULTS.with(METHOD, Method.RAPNET)).on(_ -> device);
    trial.converge(Sample.held(30, 1));
    Device.Usage usage = memory.profile(() -> trial.converge(Sample.held(30, 10)));
    assertThat(usage.launches()).isPositive();
    assertThat(usage.compileSeconds()).isZero();
  }

  private Backend overlapping() {
    return new DeviceBackend(Workers.SERIAL, memory, 1);
  }

  private Iterations iterations(Sample system, int ranks, Backend backend) {
    return Iterations.of(memory, backend, ranks, system::on);
  }

  /** Two ranks cut it across its width. */
  private static Sample grid(int width, int height) {
    Sample grid = Sample.empty(width * height);
    for (int node = 0; node < grid.size(); node++) {
      grid.add(node, node, 1e-3);
      if (node % width > 0) {
        grid.link(node, node - 1, 1);
      }
      if (node >= width) {
        grid.link(node, node - width, 1);
      }
    }
    return grid;
  }

  private static List<double[]> numbersOf(Hierarchy hierarchy) {
    List<double[]> numbers = new ArrayList<>(hierarchy.smoothing());
    for (StandardOutputs outputs : hierarchy.outputs()) {
      numbers.add(
          IntStream.range(0, outputs.values().length)
              .mapToDouble(at -> outputs.values()[at])
              .toArray());
    }
    hierarchy.levels().forEach(level -> numbers.add(level.matrix().local().value()));
    for (var transfer : hierarchy.transfers()) {
      numbers.add(transfer.prolongation().local().value());
      numbers.add(transfer.restriction().local().value());
    }
    return numbers;
  }
}
