package rapnet.precond.amg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.Cycle;
import rapnet.analysis.Level;
import rapnet.app.gallery.Variety;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.dist.RowLayout;
import rapnet.gnn.GeneralArchitecture;
import rapnet.gnn.GeneralWeights;
import rapnet.precond.PackedOperator;
import rapnet.precond.Preconditioner;
import rapnet.threads.Workers;

/** What holds of the general network's hierarchy, whatever its weights are. */
class ReweightingTest {
  private static final Backend BACKEND = new CpuBackend(Workers.SERIAL);

  static Stream<Named<Sample>> samples() {
    return Stream.of(
        Named.of("held", Sample.held(13, 1e3)),
        Named.of("hubs", Sample.hubs(200)),
        Named.of("flow", Sample.flow(13)),
        Named.of("identity rows", Sample.dirichlet(13)),
        Named.of("empty rows", Sample.paths(153, 10)));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void zeroedOutputsLeavePlainAggregationWithL1Jacobi(Sample sample) {
    GeneralWeights weights = random(1, 1);
    weights
        .parameters()
        .tensors()
        .forEach(
            (name, tensor) ->
                Arrays.fill(
                    tensor.data(), 0, name.startsWith("output.") ? tensor.data().length : 0, 0));
    Hierarchy plain = plain(sample, new SingleProcess());

    Hierarchy zeroed = LearnedCorrection.apply(Workers.SERIAL, BACKEND, weights, plain);

    assertThat(zeroed.smoothing())
        .hasSameSizeAs(plain.levels())
        .allSatisfy(damping -> assertThat(damping).containsOnly(1));
    assertSame(entries(zeroed, 1), entries(plain, 1), 1e-12);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void rowSumsAndSymmetryAreKept(Sample sample) {
    Hierarchy plain = plain(sample, new SingleProcess());

    Hierarchy changed = LearnedCorrection.apply(Workers.SERIAL, BACKEND, random(2, 1.5f), plain);

    assertThat(changed.levels().get(1).matrix().local().value())
        .isNotEqualTo(plain.levels().get(1).matrix().local().value());
    for (int depth = 1; depth < plain.levels().size(); depth++) {
      Level level = changed.levels().get(depth);
      assertThat(level.summary().sum())
          .containsExactly(plain.levels().get(depth).summary().sum(), within(1e-9));
      assertThat(level.symmetric()).isEqualTo(plain.finest().symmetric());
      Sample whole = Sample.gather(level.matrix());
      for (int at = 0; level.symmetric() && at < whole.size() * whole.size(); at++) {
        double value = whole.get(at / whole.size(), at % whole.size());
        assertThat(whole.get(at % whole.size(), at / whole.size()))
            .isCloseTo(value, within(1e-14 * Math.abs(value)));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void ranksScaleAndSignHaveNoSay(Sample sample) {
    GeneralWeights weights = random(3, 1.5f);
    Map<String, Double> expected = entries(reweighted(weights, sample, new SingleProcess()), 1);
    sample.times(-1e-30);

    for (int ranks : new int[] {1, 2, 4}) {
      ThreadRanks.run(
          ranks,
          comm -> assertSame(entries(reweighted(weights, sample, comm), -1e-30), expected, 1e-4));
    }
  }

  /** The larger weights saturate every output, and the largest overflow. */
  @ParameterizedTest
  @ValueSource(floats = {1.5f, 5, 100, 1e30f})
  void theCycleIsPositiveDefiniteForAnyWeights(float size) {
    SplittableRandom random = new SplittableRandom(1);
    Sample scaled = Sample.empty(144);
    double[] scale = random.doubles(144, 0.3, 3).toArray();
    Sample grid = Sample.held(12, 1);
    for (int row = 0; row < 144; row++) {
      for (Map.Entry<Integer, Double> entry : grid.rows().get(row).entrySet()) {
        scaled.add(row, entry.getKey(), entry.getValue() * (scale[row] * scale[entry.getKey()]));
      }
    }
    // Rows of the last two have sums and entries of both signs, so coarse levels can be indefinite.
    for (Sample sample :
        List.of(
            Sample.held(12, 100), scaled, Sample.gather(Variety.HIGH_ORDER.small(150, random)))) {
      for (int seed = 0; seed < 4; seed++) {
        Hierarchy hierarchy = reweighted(random(seed, size), sample, new SingleProcess());
        assertThat(hierarchy.smoothing().stream().flatMapToDouble(Arrays::stream))
            .allMatch(damping -> damping > 0 && damping < 2);
        for (Level level : hierarchy.levels()) {
          assertThat(Arrays.stream(level.summary().diagonal())).allMatch(diagonal -> diagonal > 0);
        }
        DMatrixRMaj cycle = denseCycle(hierarchy, 1 + seed % 2);
        assertThat(MatrixFeatures_DDRM.isSymmetric(cycle, 1e-10)).as("symmetric").isTrue();
        assertThat(MatrixFeatures_DDRM.isPositiveDefinite(cycle)).as("positive definite").isTrue();
      }
    }
  }

  private static DMatrixRMaj denseCycle(Hierarchy hierarchy, int sweeps) {
    PackedOperator operator = PackedOperator.of(BACKEND, hierarchy.finest().matrix(), 1);
    CycleSettings settings =
        new CycleSettings(Cycle.V, SmootherKind.DAMPED_JACOBI, sweeps, new CoarseSolve(2), 1);
    Multigrid multigrid =
        Multigrid.pack(Workers.SERIAL, operator, hierarchy, settings, Optional.of("asked"), null);
    RowLayout rows = hierarchy.finest().matrix().rows();
    double[][] columns = new double[rows.owned()][rows.owned()];
    try (Workspace work = BACKEND.workspace(1)) {
      Preconditioner.Action cycle = multigrid.in(work);
      Vector unit = work.vector(operator.space(), Precision.DOUBLE);
      Vector image = work.vector(operator.space(), Precision.DOUBLE);
      for (int column = 0; column < columns.length; column++) {
        double[][] one = {columns[column]};
        one[0][column] = 1;
        work.upload(one, new double[] {1}, unit);
        cycle.apply(unit, image);
        work.download(image, new double[] {operator.scale()}, one);
      }
    }
    return new DMatrixRMaj(columns);
  }

  private static GeneralWeights random(int seed, float size) {
    GeneralWeights weights = new GeneralArchitecture(16, 2).zeros();
    weights.parameters().randomise(new SplittableRandom(seed));
    float[] flat = weights.parameters().flatten();
    for (int i = 0; i < flat.length; i++) {
      flat[i] *= size;
    }
    weights.parameters().assign(flat);
    return weights;
  }

  private static Hierarchy plain(Sample sample, Communicator comm) {
    return Hierarchy.aggregate(Workers.SERIAL, sample.level(comm), 30, 1);
  }

  private static Hierarchy reweighted(GeneralWeights weights, Sample sample, Communicator comm) {
    return LearnedCorrection.apply(Workers.SERIAL, BACKEND, weights, plain(sample, comm));
  }

  /** Collective. By level and labels: entries over {@code scale}, and dampings less one. */
  private static Map<String, Double> entries(Hierarchy hierarchy, double scale) {
    Map<String, Double> entries = new TreeMap<>();
    for (int depth = 0; depth < hierarchy.levels().size(); depth++) {
      Level level = hierarchy.levels().get(depth);
      long[] label = Gather.everywhere(level.comm(), level.labels());
      double[] damping =
          hierarchy.smoothing().isEmpty()
              ? null
              : Gather.everywhere(level.comm(), hierarchy.smoothing().get(depth));
      Sample whole = Sample.gather(level.matrix());
      for (int row = 0; row < label.length; row++) {
        String place = "level " + depth + ", row " + label[row];
        entries.put(place, damping == null ? 0 : damping[row] - 1);
        whole
            .rows()
            .get(row)
            .forEach(
                (column, value) -> entries.put(place + ", column " + label[column], value / scale));
      }
    }
    return entries;
  }

  private static void assertSame(
      Map<String, Double> actual, Map<String, Double> expected, double share) {
    assertThat(actual.keySet()).isEqualTo(expected.keySet());
    expected.forEach(
        (place, value) ->
            assertThat(actual.get(place))
                .as(place)
                .isCloseTo(value, within(share * (1 + Math.abs(value)))));
  }
}
