package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static rapnet.config.Settings.COARSE;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.KRYLOV;
import static rapnet.config.Settings.LEVELS;
import static rapnet.config.Settings.METHOD;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import rapnet.Cycle;
import rapnet.Krylov;
import rapnet.Method;
import rapnet.analysis.Level;
import rapnet.backend.Backend;
import rapnet.backend.cpu.CpuBackend;
import rapnet.backend.device.Device;
import rapnet.backend.device.DeviceBackend;
import rapnet.backend.device.DeviceMemory;
import rapnet.backend.device.TestDevice;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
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

/** Whole set-ups and solves on the real TornadoVM runtime. */
class DeviceSolveTest {
  private static final Backend CPU = new CpuBackend(Workers.SERIAL);

  private DeviceMemory memory;
  private Backend device;

  @BeforeEach
  void open() {
    memory = TestDevice.withMegabytes(TestDevice.ROOMY_MEGABYTES);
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
  void anIterationMovesBytesForItsHaloAndNoneForItsRows() {
    // With fewer rows, the coarse levels would move onto one rank.
    long small = bytesOfAnIteration(60, 1280);
    assertThat(bytesOfAnIteration(60, 10_240))
        .as("8 times the rows")
        .isCloseTo(small, withinPercentage(10));
    long wide = bytesOfAnIteration(1920, 40);
    // Two ranks send and receive a row of floats for each of three products at least.
    assertThat(wide - small).as("32 times the halo").isBetween(12L * 4 * 1920, 250L * 4 * 1920);
  }

  @Test
  void aKCycleLeavesItsSmallLevelsToTheCpu() {
    Trial trial = Trial.of(1, Settings.DEFAULTS.with(METHOD, Method.AGG)).on(_ -> device);
    int[] iterations = new int[1];
    Device.Usage usage =
        memory
            .device()
            .profile(() -> iterations[0] = trial.converge(Sample.held(150, 1)).iterations());
    assertThat(usage.launches()).isLessThan(25L * iterations[0]);
  }

  @Test
  void anotherSystemCompilesNothing() {
    Settings options = Settings.DEFAULTS.with(METHOD, Method.RAPNET);
    Trial trial = Trial.of(1, options).on(_ -> device);
    trial.converge(Sample.held(30, 1));
    Device.Usage usage = memory.device().profile(() -> trial.converge(Sample.held(29, 10)));
    assertThat(usage.launches()).isPositive();
    assertThat(usage.compilations()).isZero();
  }

  /** On a grid that two ranks cut across its width. */
  private long bytesOfAnIteration(int width, int height) {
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
    return (bytesOfASolve(grid, 5) - bytesOfASolve(grid, 3)) / 2;
  }

  private long bytesOfASolve(Sample grid, int iterations) {
    Settings options =
        Settings.DEFAULTS.with(LEVELS, 3).with(COARSE, new CoarseSolve(2)).with(FALLBACK, false);
    double[] b = grid.normal(1);
    Device.Usage usage =
        memory
            .device()
            .profile(
                () ->
                    ThreadRanks.run(
                        2,
                        comm -> {
                          DistributedMatrix matrix = grid.on(comm);
                          SolveResult result =
                              Solver.setUp(
                                      PreparedMatrix.of(Workers.SERIAL, device, matrix), options)
                                  .solve(
                                      new double[][] {Sample.share(matrix.rows(), b)},
                                      null,
                                      StopRule.of(0, iterations));
                          assertThat(result.iterations()).isEqualTo(iterations);
                        }));
    return usage.bytesIn() + usage.bytesOut();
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
