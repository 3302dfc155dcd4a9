package rapnet.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rapnet.Method;
import rapnet.config.Settings;
import rapnet.krylov.StopReason;
import rapnet.precond.amg.Sample;

/** Random M-matrices, symmetric or not and singular or not, with weights over eight decades. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MMatrixTest {
  private static final int DECADES = 8;

  private enum Graph {
    PLANE,
    SPACE,
    RANDOM,
    PREFERENTIAL,
    RING
  }

  /** Which sums vanish, where the matrix does not leak. */
  private enum Sums {
    BOTH,
    ROWS,
    COLUMNS
  }

  private record Draw(Sample matrix, boolean singular, Trial trial) {}

  static IntStream seeds() {
    return IntStream.range(0, 180);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRightSideInTheRangeIsSolved(int seed) {
    Draw draw = draw(seed);
    double[] b = draw.matrix().multiply(draw.matrix().normal(1));
    assertThat(draw.trial().solveNearRounding(draw.matrix(), b).reason())
        .isEqualTo(StopReason.CONVERGED);
  }

  /** A random one may have no solution, or one so large that its rounding hides the residual. */
  @ParameterizedTest
  @MethodSource("seeds")
  void anyOtherIsSolvedOrGetsATrueReason(int seed) {
    Draw draw = draw(seed);
    double[] b = draw.matrix().normal(2);
    SolveResult result = draw.trial().solveNearRounding(draw.matrix(), b);
    switch (result.reason()) {
      case CONVERGED -> assertThat(result.relativeResidual()).isLessThan(Trial.TOLERANCE);
      case INCONSISTENT -> assertThat(draw.singular()).isTrue();
      default -> {
        // Either rounding is shown to be the limit, or even the factor has failed.
        OptionalDouble attainable = result.columns().getFirst().attainable();
        assertThat(result.reason().blamesMethod()).isTrue();
        assertThat(attainable.isPresent() || result.setup().plan().method() == Method.LU).isTrue();
        attainable.ifPresent(
            _ ->
                assertThat(result.relativeResidual())
                    .isLessThan(
                        10 * draw.matrix().rounding(result.solutions()[0]) / Sample.norm(b)));
      }
    }
  }

  private static Draw draw(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph graph = Graph.values()[seed % 5];
    Sums sums = Sums.values()[seed / 5 % 3];
    boolean singular = seed / 15 % 2 == 0;
    int size = (int) (30 * Math.pow(200, random.nextDouble()));
    double oneWay = sums == Sums.BOTH || random.nextBoolean() ? 0 : random.nextDouble(0.3);
    Sample matrix = Sample.empty(size);
    for (int row = 0; row < size; row++) {
      for (int other : neighbours(graph, row, size, random)) {
        if (other != row && other >= 0) {
          double weight = weight(random);
          add(matrix, sums, row, other, weight);
          if (random.nextDouble() >= oneWay) {
            add(matrix, sums, other, row, sums == Sums.BOTH ? weight : weight(random));
          }
        }
      }
    }
    // Every row leads to the first, and the first to the second, so no diagonal is zero.
    double weight = weight(random);
    add(matrix, sums, 0, 1, weight);
    add(matrix, sums, 1, 0, weight);
    for (int row = 0; row < size && !singular; row += 1 + random.nextInt(size / 4)) {
      matrix.add(row, row, weight(random));
    }
    Settings settings =
        random.nextBoolean()
            ? Settings.DEFAULTS
            : Settings.DEFAULTS.with(Settings.EXPECTED_SOLVES, 1);
    return new Draw(matrix, singular, Trial.of(random.nextBoolean() ? 1 : 3, settings));
  }

  /** Earlier rows; a negative number stands for none. */
  private static int[] neighbours(Graph graph, int row, int size, SplittableRandom random) {
    int side = (int) Math.sqrt(size);
    int edge = (int) Math.cbrt(size);
    int earlier = Math.max(1, row);
    return switch (graph) {
      case PLANE -> new int[] {row % side == 0 ? -1 : row - 1, row - side};
      case SPACE -> new int[] {row - 1, row - edge, row - edge * edge};
      case RANDOM -> random.ints(3, 0, earlier).toArray();
      case PREFERENTIAL ->
          random.doubles(2).mapToInt(x -> (int) (earlier * Math.pow(x, 4))).toArray();
      case RING -> new int[] {row - 1, random.nextInt(20) == 0 ? random.nextInt(earlier) : row - 2};
    };
  }

  private static void add(Sample matrix, Sums sums, int from, int to, double weight) {
    matrix.add(from, from, weight);
    if (sums == Sums.COLUMNS) {
      matrix.add(to, from, -weight);
    } else {
      matrix.add(from, to, -weight);
    }
  }

  private static double weight(SplittableRandom random) {
    return Math.pow(10, -DECADES * random.nextDouble());
  }
}
