package rapnet.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import rapnet.backend.Operands.Operation;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.gnn.Architecture;
import rapnet.gnn.CompositeGraph;
import rapnet.gnn.Corrections;
import rapnet.gnn.EdgeKind;
import rapnet.gnn.GeneralArchitecture;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.LevelGraph;
import rapnet.gnn.RapnetWeights;
import rapnet.gnn.Reweighting;
import rapnet.gnn.Units;
import rapnet.reference.RandomHierarchy;
import rapnet.reference.RandomInputs;
import rapnet.reference.ReferenceGeneral;
import rapnet.reference.ReferenceNetwork;
import rapnet.reference.Spread;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** What every back end must do, judged by the reference versions. */
public abstract class BackendContract {
  /** Called on each rank's thread. */
  protected abstract Backend backend(Workers workers);

  static Stream<Arguments> workspaces() {
    List<Arguments> cases = new ArrayList<>();
    for (Shape shape : Shape.values()) {
      for (Precision precision : Precision.values()) {
        for (int ranks : new int[] {1, 3}) {
          cases.add(Arguments.of(shape, precision, 1, ranks));
          cases.add(Arguments.of(shape, precision, Backend.BLOCK_COLUMNS, ranks));
        }
      }
    }
    return cases.stream();
  }

  @ParameterizedTest(name = "{0}, {1}, {2} columns, {3} ranks")
  @MethodSource("workspaces")
  public void operationsMatchTheReference(
      Shape shape, Precision precision, int columns, int ranks) {
    Operands operands = Operands.of(shape.matrix(), columns);
    ThreadRanks.run(
        ranks,
        comm -> {
          try (var packed =
              new PackedOperands(backend(Workers.SERIAL), comm, operands, precision)) {
            for (Operation operation : Operation.values()) {
              if (operands.allows(operation, precision)) {
                check(operation, operands, packed, precision == Precision.SINGLE ? 1e-7 : 2e-16);
              }
            }
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"SINGLE,1", "SINGLE,16", "DOUBLE,1", "DOUBLE,16"})
  void operationsGiveTheSameBitsOnOneAndThreeThreads(Precision precision, int columns) {
    CsrMatrix matrix =
        RandomInputs.matrix(new Random(6), 3301, 3301, row -> row % 900 == 0 ? 400 : row % 6);
    Operands operands = Operands.of(matrix, columns);
    var comm = new SingleProcess();
    try (Workers three = new Workers(3);
        var serial = new PackedOperands(backend(Workers.SERIAL), comm, operands, precision);
        var threaded = new PackedOperands(backend(three), comm, operands, precision)) {
      for (Operation operation : Operation.values()) {
        if (operands.allows(operation, precision)) {
          Vector expected = serial.apply(operation);
          Vector actual = threaded.apply(operation);
          assertThat(Arrays.deepEquals(threaded.download(actual), serial.download(expected)))
              .as("same bits from %s", operation)
              .isTrue();
          assertThat(threaded.dots(actual)).isEqualTo(serial.dots(expected));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1,1", "16,16", "16,5"})
  void transfersApplyFactorsAndClearMissingColumns(int columns, int given) {
    Backend backend = backend(Workers.SERIAL);
    Backend.Space space =
        PackedOperands.raggedSpace(backend, RowLayout.even(new SingleProcess(), 37));
    Random random = new Random(7);
    double[][] values = RandomInputs.vectors(random, given, 37);
    double[][] factor = RandomInputs.vectors(random, 2, columns);
    double[][] back = RandomInputs.vectors(random, columns, 37);
    try (Workspace workspace = backend.workspace(columns)) {
      Vector vector = workspace.vector(space, Precision.DOUBLE);
      workspace.download(vector, factor[1], back);
      assertThat(Arrays.stream(back).flatMapToDouble(Arrays::stream)).allMatch(v -> v == 0);
      workspace.upload(RandomInputs.vectors(random, columns, 37), factor[0], vector);
      workspace.upload(values, factor[0], vector);
      workspace.download(vector, factor[1], back);
    }
    for (int c = 0; c < columns; c++) {
      for (int row = 0; row < 37; row++) {
        double expected = c < given ? factor[0][c] * factor[1][c] * values[c][row] : 0;
        assertThat(back[c][row]).isCloseTo(expected, within(1e-15));
      }
    }
  }

  @ParameterizedTest(name = "width {0}, {1} layers, {2}, unit weights {3}")
  @CsvSource({
    "64,3,GLOBAL,false", "64,3,GLOBAL,true", "64,3,RELATIVE,false", "64,3,RELATIVE,true",
    "16,2,GLOBAL,false", "16,2,GLOBAL,true", "16,2,RELATIVE,false", "16,2,RELATIVE,true",
    "16,4,GLOBAL,false", "16,4,GLOBAL,true", "16,4,RELATIVE,false", "16,4,RELATIVE,true"
  })
  public void inferenceMatchesTheReference(
      int width, int layers, Units units, boolean unitWeights) {
    RapnetWeights weights = RandomInputs.weights(new Architecture(width, layers, units));
    RandomHierarchy hierarchy =
        width > 16
            ? RandomHierarchy.of(unitWeights, 141, 37, 11, 3)
            : RandomHierarchy.of(unitWeights, 601, 277, 19, 2);
    List<Map<EdgeKind, double[]>> expected =
        new ReferenceNetwork(weights).run(hierarchy.graphs(units));
    List<List<DistributedMatrix>> whole = hierarchy.blocks(new SingleProcess());
    for (int ranks : new int[] {1, 3}) {
      ThreadRanks.run(
          ranks,
          comm -> {
            List<List<DistributedMatrix>> blocks = hierarchy.blocks(comm);
            List<Corrections> actual =
                backend(Workers.SERIAL).inference().infer(weights, hierarchy.graphs(comm, units));
            assertThat(actual).hasSize(3);
            for (int pair = 0; pair < actual.size(); pair++) {
              for (EdgeKind kind : ReferenceNetwork.DECODED) {
                int block = kind.feature() - 1;
                checkCorrections(
                    "pair %d, %s, %d ranks".formatted(pair, kind, ranks),
                    blocks.get(pair).get(block),
                    actual.get(pair).of(kind),
                    whole.get(pair).get(block).local(),
                    expected.get(pair).get(kind));
              }
            }
          });
    }
  }

  @ParameterizedTest(name = "width {0}, {1} layers")
  @CsvSource({"16,1", "32,2"})
  public void generalInferenceMatchesTheReference(int width, int layers) {
    GeneralWeights weights = new GeneralArchitecture(width, layers).zeros();
    weights.parameters().randomise(new Random(1));
    LevelGraph whole = ReferenceGeneral.graph(new SingleProcess());
    Reweighting expected = new ReferenceGeneral(weights).run(whole);
    double[] factors =
        IntStream.range(0, expected.factor().length)
            .mapToDouble(i -> expected.factor()[i])
            .toArray();
    for (int ranks : new int[] {1, 3}) {
      ThreadRanks.run(
          ranks,
          comm -> {
            LevelGraph graph = ReferenceGeneral.graph(comm);
            try (Workers workers = new Workers(ranks == 1 ? 2 : 1)) {
              Reweighting actual =
                  backend(workers).inference().infer(weights, List.of(graph)).getFirst();
              int first = (int) graph.matrix().rows().first();
              assertThat(actual.damping())
                  .containsExactly(
                      Arrays.copyOfRange(expected.damping(), first, first + graph.rows()),
                      within(1e-5f));
              checkCorrections(
                  ranks + " ranks",
                  graph.matrix(),
                  actual.factor(),
                  whole.matrix().local(),
                  factors);
            }
          });
    }
  }

  @Test
  void inferenceGivesTheSameBitsOnOneAndThreeThreads() {
    RapnetWeights weights = RandomInputs.weights(new Architecture(16, 3, Units.GLOBAL));
    List<CompositeGraph> graphs = RandomHierarchy.of(false, 1301, 601, 19).graphs(Units.GLOBAL);
    try (Workers three = new Workers(3)) {
      assertThat(backend(three).inference().infer(weights, graphs))
          .usingRecursiveComparison()
          .isEqualTo(backend(Workers.SERIAL).inference().infer(weights, graphs));
    }
  }

  private static void check(
      Operation operation, Operands operands, PackedOperands packed, double epsilon) {
    Vector result = packed.apply(operation);
    double[][] actual = packed.download(result);
    // A dot product also shows whatever the operation left in a vector's padding.
    double[] dots = packed.dots(result);
    int first = (int) packed.rows().first();
    for (int c = 0; c < actual.length; c++) {
      double[] expected = Spread.owned(operands.expected(operation, c), packed.rows());
      double square = 0;
      double withB = 0;
      for (int row = 0; row < expected.length; row++) {
        double allowed = epsilon * (8 + 2 * operands.matrix().rowLength(first + row));
        if (!(Math.abs(actual[c][row] - expected[row]) <= allowed)) {
          throw new AssertionError(
              "%s, column %d, row %d: %s, not %s"
                  .formatted(operation, c, first + row, actual[c][row], expected[row]));
        }
        square += actual[c][row] * actual[c][row];
        withB += actual[c][row] * operands.b()[c][first + row];
      }
      double allowed = 100 * epsilon * (square + expected.length);
      assertThat(new double[] {dots[c], dots[actual.length + c]})
          .as("dot products after %s, column %d", operation, c)
          .containsExactly(new double[] {square, withB}, within(allowed));
    }
  }

  /** Entries are matched by global row and column, since ranks may order a row differently. */
  private static void checkCorrections(
      String place, DistributedMatrix block, float[] actual, CsrMatrix whole, double[] expected) {
    CsrMatrix local = block.local();
    assertThat(actual).as(place).hasSize(local.entries());
    double allowed = 5e-5 * (1 + Arrays.stream(expected).map(Math::abs).max().orElseThrow());
    for (int row = 0; row < local.rows(); row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        int column = (int) block.halo().index().global(local.column()[entry]);
        assertThat((double) actual[entry])
            .as("%s, entry %d", place, entry)
            .isCloseTo(
                expected[whole.find((int) block.rows().first() + row, column)], within(allowed));
      }
    }
  }
}
