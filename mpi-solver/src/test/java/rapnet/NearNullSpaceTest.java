package rapnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.precond.amg.Sample;
import rapnet.precond.amg.Solid;

@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class NearNullSpaceTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aFloatingBodysNullVectorsServeAsNearNullVectors(int count) {
    Solid body = Solid.box(12, 4, 3);
    Given.onRanks(
        count,
        ranks -> {
          SparseMatrix plain = Given.matrix(ranks, body.matrix());
          double[][] modes = plain.rigidBodyModes(3, Given.part(plain, body.coordinates()));
          assertThat(modes.length).isEqualTo(6);
          SparseMatrix matrix = plain.withNullSpace(modes);
          for (SparseMatrix given : List.of(matrix, matrix.withNearNullSpace(3))) {
            try (LinearSolver solver = LinearSolver.setUp(given)) {
              assertThat(solver.toString()).contains("near-null");
              Result result = Given.solve(solver, given, body.matrix());
              assertThat(result.iterations()).isLessThan(20);
              assertThat(dot(Given.whole(ranks, result.solution()), Given.whole(ranks, modes[5])))
                  .isCloseTo(0, within(1e-8));
            }
          }
        });
  }

  @Test
  void constantNullVectorsLeaveAScalarProblemAsItWas() {
    Sample grid = Sample.grid(30, 1);
    Given.onRanks(
        2,
        ranks -> {
          SparseMatrix matrix = Given.matrix(ranks, grid);
          double[] constant = new double[matrix.ownedRows()];
          Arrays.fill(constant, 0.1);
          try (LinearSolver solver = LinearSolver.setUp(matrix.withNullSpace(constant))) {
            assertThat(solver.toString()).startsWith("rapnet");
          }
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theCycleIsLinearSymmetricAndDefinite(boolean floats) {
    Solid plate = floats ? Solid.box(43, 43) : Solid.box(43, 43).clamped();
    double[] u = plate.matrix().normal(2);
    double[] v = plate.matrix().normal(3);
    double[] sum = IntStream.range(0, u.length).mapToDouble(i -> u[i] + 2 * v[i]).toArray();
    Given.onRanks(
        3,
        ranks -> {
          SparseMatrix matrix = withModes(ranks, plate);
          try (LinearSolver solver = LinearSolver.setUp(matrix)) {
            double[] ofU = Given.precondition(solver, matrix, u);
            double[] ofV = Given.precondition(solver, matrix, v);
            double energy = dot(u, ofU);
            assertThat(energy).isPositive();
            assertThat(dot(v, ofU)).isCloseTo(dot(u, ofV), within(1e-11 * energy));
            assertThat(dot(u, Given.precondition(solver, matrix, sum)))
                .isCloseTo(energy + 2 * dot(u, ofV), within(1e-11 * energy));
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void itIsKeptRefreshedAndRebuilt(int count) {
    Solid plate = Solid.box(43, 43).clamped();
    Sample stiffer = Solid.box(0.4, new int[] {43, 43}).clamped().matrix().times(3);
    Given.onRanks(
        count,
        ranks -> {
          SparseMatrix first = withModes(ranks, plate);
          SparseMatrix second = first.withValues(Given.values(ranks, stiffer));
          try (LinearSolver solver = LinearSolver.setUp(first)) {
            Map<Reuse, Integer> iterations = new EnumMap<>(Reuse.class);
            for (Reuse reuse : List.of(Reuse.KEEP, Reuse.REFRESH, Reuse.REBUILD)) {
              assertThat(solver.update(second, reuse)).isEqualTo(reuse);
              Result result = Given.solve(solver, second, stiffer);
              assertThat(result.fallbacks()).isEmpty();
              iterations.put(reuse, result.iterations());
            }
            assertThat(solver.toString()).contains("near-null", "3 levels");
            assertThat(iterations.get(Reuse.REFRESH))
                .isLessThan(iterations.get(Reuse.KEEP))
                .isLessThanOrEqualTo(iterations.get(Reuse.REBUILD) + 2);
            double[][] block = new double[6][];
            Arrays.setAll(block, seed -> Given.part(second, stiffer.normal(seed)));
            assertThat(solver.solve(block)).allMatch(Result::converged);
          }
        });
  }

  @Test
  void whatDoesNotFitIsRefusedOnEveryRank() {
    Solid plate = Solid.box(4, 4).clamped();
    Given.onRanks(
        2,
        ranks -> {
          SparseMatrix matrix = Given.matrix(ranks, plate.matrix());
          double[] zero = new double[matrix.ownedRows()];
          double[] bad = zero.clone();
          bad[1] = ranks.rank() == 1 ? Double.NaN : 1;
          refused("does not divide the matrix's 50 rows", () -> matrix.withNearNullSpace(3));
          refused("from 1 to 100, not 0", () -> matrix.withNearNullSpace(0));
          refused("the same block size", () -> matrix.withNearNullSpace(1 + ranks.rank()));
          refused("near-null vector has 7", () -> matrix.withNearNullSpace(2, new double[7]));
          refused("is zero", () -> LinearSolver.setUp(matrix.withNearNullSpace(2, zero)));
          refused(
              "row 27 of a near-null", () -> LinearSolver.setUp(matrix.withNearNullSpace(2, bad)));
          refused("2 or 3 dimensions", () -> matrix.rigidBodyModes(5, zero));
          refused("are not 3 for each node", () -> matrix.rigidBodyModes(3, zero));
          refused("node 14 is NaN", () -> matrix.rigidBodyModes(2, bad));
        });
  }

  private static void refused(String message, Supplier<Object> call) {
    assertThatThrownBy(call::get)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  private static SparseMatrix withModes(Ranks ranks, Solid solid) {
    SparseMatrix matrix = Given.matrix(ranks, solid.matrix());
    return matrix.withNearNullSpace(
        solid.dimensions(),
        matrix.rigidBodyModes(solid.dimensions(), Given.part(matrix, solid.coordinates())));
  }

  private static double dot(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum();
  }
}
