package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.analysis.RowSummary;
import rapnet.app.cli.InProcess;
import rapnet.app.io.VectorFiles;
import rapnet.comm.SingleProcess;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.LocalComponents;
import rapnet.threads.Workers;

class RoughFamiliesTest {
  @Test
  void theFieldHasUnitVarianceAndAGaussianCorrelation() {
    Box box = Box.cube(2, 400);
    IntToDoubleFunction field =
        new GaussianField(box, 1.5, 2, 1)
            .around(RowLayout.even(new SingleProcess(), box.points()), x -> x);

    for (int steps : new int[] {0, 1, 3}) {
      for (int stride : new int[] {1, 400}) {
        double covariance =
            IntStream.range(0, 390 * 400)
                .mapToDouble(
                    at -> field.applyAsDouble(at) * field.applyAsDouble(at + steps * stride))
                .average()
                .orElseThrow();
        assertThat(covariance).isCloseTo(Math.exp(-steps * steps / 9.0), within(0.04));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"GRAINS_2D, 0.3", "GRAINS_3D, 0.1"})
  void grainsFillTheirShare(Family family, double share) {
    double[] diagonal = summary(system(family, 110_000)).diagonal();

    assertThat(
            (double) Arrays.stream(diagonal).filter(entry -> entry > 1e5).count() / diagonal.length)
        .isCloseTo(share, within(0.02));
  }

  @Test
  void withoutContrastTheDropAcrossTheGrainsIsLinear() {
    GeneratedSystem system = Grains.generate(new SingleProcess(), Workers.SERIAL, 3, 1000, 1, 1);
    double[] linear =
        IntStream.range(0, 1000)
            .mapToDouble(cell -> 0.95 - 0.1 * Math.floorDiv(cell, 100))
            .toArray();

    assertThat(system.matrix().multiply(linear))
        .containsExactly(system.load().orElseThrow(), within(1e-14));
  }

  @Test
  void waterEntersAtTheTopAndLeavesOnlyAtTheAquifersEdges() {
    GeneratedSystem system = system(Family.AQUIFERS, 7 * 400);
    RowSummary rows = summary(system);

    for (int cell = 0; cell < 7 * 400; cell++) {
      boolean clay = cell / 400 % 2 == 1;
      assertThat(rows.sum()[cell] > 1e-12 * rows.diagonal()[cell])
          .isEqualTo(!clay && cell % 20 == 0);
      assertThat(system.load().orElseThrow()[cell]).isEqualTo(cell < 400 ? 6.25 : 0);
    }
  }

  @Test
  void everyPoreReachesAFixedPressure() {
    GeneratedSystem system = system(Family.PORES, 27_000);
    CsrMatrix matrix = system.matrix().local();
    RowSummary rows = summary(system);
    double[] load = system.load().orElseThrow();
    int[] part = LocalComponents.of(Workers.SERIAL, matrix, true);
    int[] fed = IntStream.range(0, 27_000).filter(pore -> load[pore] > 0).toArray();

    assertThat(Arrays.stream(fed).map(pore -> part[pore]).distinct().count())
        .isEqualTo(Arrays.stream(part).distinct().count());
    for (int pore : fed) {
      double pressure = pore < 13_500 ? 2e5 : 1e5;
      assertThat(load[pore] / pressure)
          .isCloseTo(rows.sum()[pore], within(1e-12 * rows.diagonal()[pore]));
    }
    double throats = 2 * 28 * 30 * 29 + 27 * 30 * 30;
    assertThat((matrix.entries() - 27_000) / (2 * throats)).isCloseTo(0.66, within(0.02));
  }

  @Test
  void theTreeFindsTheNearestNeighbours() {
    double[] xyz = new SplittableRandom(1).doubles(900).toArray();
    NearestNeighbours graph = new NearestNeighbours(xyz, 3, 6);

    for (int at = 0; at < 300; at++) {
      int point = at;
      assertThat(IntStream.range(0, 300).filter(other -> graph.chooses(point, other)))
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, 300)
                  .boxed()
                  .sorted(Comparator.comparingDouble(other -> graph.squaredDistance(point, other)))
                  .toList()
                  .subList(1, 7));
    }
  }

  @Test
  void outliersOfTheNeighbourGraphHangOnByTinyWeights() {
    RowSummary rows = summary(system(Family.RBF_GRAPH, 20_000));

    assertThat(Arrays.stream(rows.diagonal()).min().orElseThrow()).isLessThan(1e-20);
    assertThat(IntStream.range(0, 20_000))
        .allMatch(row -> Math.abs(rows.sum()[row]) <= 1e-14 * rows.diagonal()[row]);
  }

  @Test
  void aSolveTakesTheLoadFromTheProblemOrFromItsFile(@TempDir Path folder) {
    InProcess run = new InProcess(folder);

    assertThat(run.run(3, "generate aquifers:700 -o ~a.petsc")).isZero();
    assertThat(run.run(1, "generate aquifers:700 -o ~a.mtx")).isZero();
    assertThat(run.run(1, "solve --problem aquifers:700 -o ~generated.mtx")).isZero();
    assertThat(run.run(1, "solve ~a.petsc -o ~stored.mtx")).isZero();

    assertThat(run.out().toString())
        .contains("is stored with it", "no place for the problem's load", "the problem's own load");
    assertThat(numbers(folder.resolve("stored.mtx")))
        .containsExactly(numbers(folder.resolve("generated.mtx")), within(1e-5));
  }

  private static double[] numbers(Path solution) {
    return VectorFiles.read(RowLayout.even(new SingleProcess(), 700), solution)[0];
  }

  private static GeneratedSystem system(Family family, int rows) {
    return family.system(new SingleProcess(), Workers.SERIAL, rows, 1);
  }

  private static RowSummary summary(GeneratedSystem system) {
    return RowSummary.of(Workers.SERIAL, system.matrix().local());
  }
}
