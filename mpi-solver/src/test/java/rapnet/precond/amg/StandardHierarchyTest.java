package rapnet.precond.amg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.Cycle;
import rapnet.analysis.Dense;
import rapnet.analysis.Level;
import rapnet.backend.Backend;
import rapnet.backend.cpu.CpuBackend;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.dist.RowLayout;
import rapnet.gnn.StandardWeights;
import rapnet.model.Models;
import rapnet.precond.PackedOperator;
import rapnet.random.NormalNumbers;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** The default hierarchy's parts, by formula and with the shipped network. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StandardHierarchyTest {
  private static final Backend CPU = new CpuBackend(Workers.SERIAL);

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void noAggregateJoinsTwoHeavyRowsThroughALightOne(int ranks) {
    // Row 0 comes first, and its strongest couplings lead to two stiff pairs.
    Sample pairs = Sample.empty(5).link(0, 1, 1).link(0, 3, 1).link(1, 2, 1e6).link(3, 4, 1e6);
    // Here they lead to two hubs, each of whose couplings is as strong as any other.
    Sample hubs = Sample.empty(403).link(0, 1, 1).link(0, 3, 1);
    for (int leaf = 0; leaf < 200; leaf++) {
      hubs.link(1, leaf == 0 ? 2 : 3 + leaf, 1).link(3, 203 + leaf, 1);
    }
    for (Sample sample : List.of(pairs, hubs)) {
      ThreadRanks.run(
          ranks,
          comm -> {
            Aggregates aggregates =
                BoundedAggregation.of(Workers.SERIAL, sample.level(comm), 0, 0.5);
            long[] ofRow = Gather.everywhere(comm, aggregates.ofRow());
            assertThat(aggregates.layout().total()).isEqualTo(2);
            assertThat(ofRow[1]).isEqualTo(ofRow[2]).isNotEqualTo(ofRow[3]);
            assertThat(ofRow[0]).isEqualTo(ofRow[1]);
          });
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void levelsAreGalerkinProductsOfShortRowsThatKeepTheConstant(boolean network) {
    Sample graph = Sample.geometric(700);
    ThreadRanks.run(
        3,
        comm -> {
          Hierarchy hierarchy = build(graph, comm, network);
          assertThat(hierarchy.levels()).hasSizeGreaterThan(2);
          for (Transfer transfer : hierarchy.transfers()) {
            CsrMatrix rows = transfer.prolongation().local();
            double[] ones = new double[transfer.prolongation().columns().owned()];
            Arrays.fill(ones, 1);
            assertThat(IntStream.range(0, rows.rows())).allMatch(row -> rows.rowLength(row) <= 3);
            assertThat(Arrays.stream(transfer.prolongation().multiply(ones)))
                .allMatch(sum -> Math.abs(sum - 1) < 1e-12);
          }
          assertThat(hierarchy.transfers().getFirst().prolongation().countEntries())
              .isGreaterThan(2L * graph.size());
          assertGalerkin(hierarchy);
          Sample changed = graph.times(3).add(5, 5, 2);
          Level finest = hierarchy.finest();
          double[] values = changed.on(comm).local().value();
          Hierarchy refreshed =
              hierarchy.refreshed(
                  Workers.SERIAL,
                  Level.finest(
                      Workers.SERIAL, finest.matrix().withValues(values), finest.labels()));
          assertGalerkin(refreshed);
          assertThat(refreshed.coarsest().matrix().local().column())
              .isEqualTo(hierarchy.coarsest().matrix().local().column());
        });
  }

  /** A grid has ties everywhere, which rounding must not break. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLevelsAreTheSameOnAnyRanks(boolean network) {
    for (Sample sample : List.of(Sample.held(70, 1), Sample.held(70, 1e6), Sample.hubs(3000))) {
      List<double[]> serial = images(sample, new SingleProcess(), network);
      for (int ranks : new int[] {2, 5}) {
        List<double[]> spread =
            ThreadRanks.call(ranks, comm -> images(sample, comm, network)).getFirst();
        assertThat(spread).hasSameSizeAs(serial);
        for (int depth = 0; depth < serial.size(); depth++) {
          assertThat(spread.get(depth))
              .containsExactly(serial.get(depth), within(1e-6 * Sample.norm(serial.get(depth))));
        }
      }
    }
  }

  @Test
  void aGraphWithoutLocalityDoesNotFillItsLevels() {
    int size = 30_000;
    Sample expander = Sample.empty(size);
    Random random = new Random(3);
    for (int edge = 0; edge < 4 * size; edge++) {
      expander.link(edge % size, (edge + 1 + random.nextInt(size - 1)) % size, 1);
    }
    List<Level> levels = build(expander, new SingleProcess(), false).levels();
    assertThat(levels.get(1).matrix().countEntries())
        .isLessThan(levels.getFirst().matrix().countEntries());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aSmootherThatDivergesOnOneRowInThousandsGivesWayToTheFormula(int ranks) {
    Sample grid = Sample.held(100, 1);
    ThreadRanks.run(
        ranks,
        comm -> {
          Hierarchy hierarchy = build(grid, comm, true);
          assertThat(describe(hierarchy)).doesNotContain("not definite");
          RowLayout rows = hierarchy.finest().matrix().rows();
          if (rows.owns(5050)) {
            int row = (int) (5050 - rows.first());
            hierarchy
                    .outputs()
                    .getFirst()
                    .values()[row * StandardOutputs.COUNT + StandardOutputs.FIRST_DAMPING] =
                3;
          }
          assertThat(describe(hierarchy)).contains("not definite on level 0, so by formula there");
        });
  }

  private static String describe(Hierarchy hierarchy) {
    CycleSettings cycle =
        new CycleSettings(Cycle.V, SmootherKind.LEARNED, 1, CoarseSolve.DIRECT, 1);
    PackedOperator operator = PackedOperator.of(CPU, hierarchy.finest().matrix(), 0.25);
    return Multigrid.pack(Workers.SERIAL, operator, hierarchy, cycle, Optional.empty(), null)
        .describeCycle();
  }

  private static void assertGalerkin(Hierarchy hierarchy) {
    for (int depth = 0; depth < hierarchy.transfers().size(); depth++) {
      Sample prolongator = Sample.gather(hierarchy.transfers().get(depth).prolongation());
      Sample fine = Sample.gather(hierarchy.levels().get(depth).matrix());
      Sample coarse = Sample.gather(hierarchy.levels().get(depth + 1).matrix());
      double[] x = coarse.normal(1);
      double[] y = coarse.normal(2);
      assertThat(Dense.dot(y, coarse.multiply(x)))
          .isCloseTo(
              Dense.dot(prolongator.multiply(y), fine.multiply(prolongator.multiply(x))),
              within(1e-10));
    }
  }

  /** Each level's product with a vector that depends on the rows' labels alone. */
  private static List<double[]> images(Sample sample, Communicator comm, boolean network) {
    return build(sample, comm, network).levels().stream()
        .map(
            level ->
                Gather.everywhere(
                    comm,
                    level
                        .matrix()
                        .multiply(
                            Arrays.stream(level.labels())
                                .mapToDouble(label -> NormalNumbers.at(1, label))
                                .toArray())))
        .toList();
  }

  private static Hierarchy build(Sample sample, Communicator comm, boolean network) {
    StandardWeights weights = (StandardWeights) Models.load(Models.STANDARD).weights();
    StandardHierarchy.Network shipped = features -> CPU.inference().infer(weights, features);
    return StandardHierarchy.build(
        Workers.SERIAL,
        sample.level(comm),
        MultigridPlan.standard(30, 20),
        Optional.of(shipped).filter(_ -> network),
        0);
  }
}
