package rapnet.app.gallery.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import rapnet.app.gallery.fem.Fixtures.Entry;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

class DiscretisationTest {
  private static final double WEAK = 1e-4;

  /** For linear u and w and a constant field, w^T A u is an integral known in closed form. */
  @ParameterizedTest
  @CsvSource({"ANISOTROPIC, 2", "ANISOTROPIC, 3", "ADVECTION, 2", "ADVECTION, 3"})
  void theFormIsExactOnLinearFunctions(Equation equation, int dimensions) {
    Mesh mesh = dimensions == 2 ? Mesh.square(5) : Fixtures.cube(5, 0);
    double depth = dimensions - 2;
    Vector3 v = new Vector3(2, -1, 2 * depth);
    Vector3 u = new Vector3(1, 3, -2 * depth);
    Vector3 w = new Vector3(-2, 0.5, depth);
    double tau = Math.sqrt(dimensions) / 4 / (2 * v.length());
    double expected =
        WEAK * u.dot(w)
            + switch (equation) {
              case ANISOTROPIC -> (1 - WEAK) * v.dot(u) * v.dot(w) / v.dot(v);
              case ADVECTION -> v.dot(u) * (w.dot(new Vector3(0.5, 0.5, 0.5)) + tau * v.dot(w));
            };
    double form = 0;
    double[] row = new double[mesh.corners()];
    for (int at = 0; at < mesh.cellNodes().length; at++) {
      int cell = at / row.length;
      equation.integrate(Cell.of(mesh, cell), at % row.length, _ -> v, row);
      for (int j = 0; j < row.length; j++) {
        form +=
            w.dot(mesh.point(mesh.cellNodes()[at]))
                * row[j]
                * u.dot(mesh.point(mesh.node(cell, j)));
      }
    }
    assertThat(form).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @EnumSource
  void aLinearSolutionLeavesNoResidualOnAnIrregularMesh(Equation equation) {
    Mesh mesh = Fixtures.cube(6, 0.2);
    DistributedMatrix matrix =
        new Discretisation(mesh, equation, _ -> new Vector3(1, 2, 2), new boolean[mesh.nodes()])
            .assemble(new SingleProcess(), Workers.SERIAL);
    assertThat(innerResidual(mesh, matrix, p -> 1 + 2 * p.x() + p.y() - 2 * p.z()))
        .isLessThan(1e-13);
    assertThat(innerResidual(mesh, matrix, p -> p.x() * p.x())).isGreaterThan(1e-3);
  }

  @ParameterizedTest
  @EnumSource
  void ranksAndThreadsDoNotChangeTheMatrix(Equation equation) {
    for (Mesh mesh : List.of(Fixtures.cube(2, 0), Fixtures.cube(12, 0.2))) {
      Discretisation system = Discretisation.inCube(mesh, equation);
      List<Entry> serial = Fixtures.entries(1, comm -> system.assemble(comm, Workers.SERIAL));
      try (Workers workers = new Workers(2)) {
        assertThat(Fixtures.entries(3, comm -> system.assemble(comm, workers))).isEqualTo(serial);
      }
      assertThat(Fixtures.entries(9, comm -> system.assemble(comm, Workers.SERIAL)))
          .isEqualTo(serial);
    }
  }

  @Test
  void dirichletNodesAreCutOffAndTheRestIsSymmetricAndScaled() {
    Mesh mesh = Fixtures.cube(5, 0.2);
    List<Entry> entries =
        Fixtures.entries(
            1,
            comm ->
                Discretisation.inCube(mesh, Equation.ANISOTROPIC).assemble(comm, Workers.SERIAL));
    assertThat(
            entries.stream()
                .map(e -> new Entry(/* row= */ e.column(), /* column= */ e.row(), e.value())))
        .containsExactlyInAnyOrderElementsOf(entries);
    assertThat(entries.stream().filter(e -> mesh.onBoundary()[(int) e.row()]))
        .hasSize(125 - 27)
        .allMatch(e -> e.row() == e.column() && e.value() == 1);
    assertThat(
            entries.stream()
                .filter(e -> !mesh.onBoundary()[(int) e.row()])
                .mapToDouble(e -> Math.abs(e.value()))
                .max())
        .hasValue(1);
  }

  @Test
  void aFieldThatOverflowsIsRefused() {
    Mesh unit = Fixtures.cube(3, 0);
    double[] far = Arrays.stream(unit.coordinates()).map(at -> at * 1e80).toArray();
    Discretisation system =
        Discretisation.inCube(Mesh.of(4, far, unit.cellNodes()), Equation.ADVECTION);
    assertThatThrownBy(() -> system.assemble(new SingleProcess(), Workers.SERIAL))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void trainingGridsHaveThePapersSizeAndBoundaries() {
    DistributedMatrix neumann = FemProblems.anisotropicGrid(4000, new Random(1));
    double[] ones = new double[64 * 64];
    Arrays.fill(ones, 1);
    assertThat(neumann.multiply(ones)).containsExactly(new double[64 * 64], within(1e-14));
    DistributedMatrix dirichlet = FemProblems.advectionGrid(4000, new Random(1));
    assertThat(IntStream.range(0, 64 * 64).filter(row -> dirichlet.local().rowLength(row) == 1))
        .hasSize(4 * 63);
  }

  @Test
  void turningReachesEverySymmetryOfTheCube() {
    Mesh mesh = new Mesh(4, new double[] {0.1, 0.2, 0.3}, new int[0], new boolean[1]);
    Random random = new Random(1);
    assertThat(IntStream.range(0, 1000).mapToObj(_ -> mesh.turned(random).point(0)).distinct())
        .hasSize(48);
  }

  private static double innerResidual(
      Mesh mesh, DistributedMatrix matrix, ToDoubleFunction<Vector3> solution) {
    double[] u = new double[mesh.nodes()];
    Arrays.setAll(u, node -> solution.applyAsDouble(mesh.point(node)));
    double[] residual = matrix.multiply(u);
    return IntStream.range(0, u.length)
        .filter(node -> !mesh.onBoundary()[node])
        .mapToDouble(node -> Math.abs(residual[node]))
        .max()
        .orElseThrow();
  }
}
