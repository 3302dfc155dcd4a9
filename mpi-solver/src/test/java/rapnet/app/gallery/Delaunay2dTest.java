package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.SingleProcess;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.model.Models;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

class Delaunay2dTest {
  /** With 16 steps a cell, many points lie on one circle. No margin at all forces it to grow. */
  @ParameterizedTest
  @CsvSource({"4, 1048576, 2", "70, 1048576, 2", "17000, 1048576, 2", "17000, 16, 0"})
  void tilesAgreeWithOneTriangulationOfAllPoints(int points, int steps, int margin) {
    HilbertSquare whole = HilbertSquare.whole(points, 5);
    Set<List<Long>> found = new HashSet<>();
    whole.forEach(
        PeriodicTile.SIDE / 2,
        _ -> true,
        tile -> found.addAll(pairs(PeriodicTile.neighbours(whole, tile, steps, margin))));
    assertThat(found.equals(serialPairs(whole, steps))).isTrue();
  }

  @Test
  void theMatrixIsTheLaplacianOfATriangulatedTorus() {
    int rows = 70_000;
    DistributedMatrix matrix =
        Family.DELAUNAY_2D.generate(new SingleProcess(), Workers.SERIAL, rows, 3);
    CsrMatrix local = matrix.local();
    // Euler's formula on a torus: 3n edges.
    assertThat(local.entries()).isEqualTo(7 * rows);
    assertThat(Arrays.equals(local.transpose().column(), local.column())).isTrue();
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    assertThat(matrix.multiply(ones)).isEqualTo(new double[rows]);
  }

  @Test
  void blocksOfRowsAreCompact() {
    ThreadRanks.run(
        7,
        comm -> {
          DistributedMatrix matrix = Family.DELAUNAY_2D.generate(comm, Workers.SERIAL, 70_000, 1);
          // A square of 10,000 points has about 450 neighbours.
          assertThat(matrix.halo().index().ghosts().length).isLessThan(900);
        });
  }

  @Test
  void cellsAreAdjacentAndHoldPoissonNumbersOfPoints() {
    List<HilbertSquare> cells = new ArrayList<>();
    HilbertSquare.whole(15 << 14, 1).forEach(1, _ -> true, cells::add);
    assertThat(cells).hasSize(1 << 14);
    double squares = 0;
    for (int at = 1; at < cells.size(); at++) {
      HilbertSquare cell = cells.get(at);
      HilbertSquare before = cells.get(at - 1);
      assertThat(Math.abs(cell.left() - before.left()) + Math.abs(cell.bottom() - before.bottom()))
          .isOne();
      squares += Math.pow(cell.points() - 15.0, 2);
    }
    assertThat(squares / cells.size()).isBetween(14.0, 16.0);
  }

  @Test
  @Timeout(60)
  void aFewRowsOfTheLargestProblemTakeOnlyTheirTiles() {
    long first = Delaunay2d.MOST_ROWS - 20_000;
    HilbertSquare whole = HilbertSquare.whole(Delaunay2d.MOST_ROWS, 1);
    PeriodicTile.Neighbours[] tiles = Delaunay2d.triangulate(Workers.SERIAL, whole, first, 20_000);
    assertThat(tiles).hasSizeBetween(2, 3);
    Set<List<Long>> pairs = new HashSet<>();
    Arrays.stream(tiles).forEach(tile -> pairs.addAll(pairs(tile)));
    assertThat(pairs.stream().filter(pair -> Collections.min(pair) >= first))
        .hasSizeGreaterThan(6 * 20_000)
        .allMatch(pair -> pairs.contains(pair.reversed()));
  }

  @Test
  void theFamilyHasTheModelOfGeometric2d() {
    assertThat(Models.SHIPPED).contains(Family.DELAUNAY_2D.label());
    assertThat(Models.load(Family.DELAUNAY_2D.label()).name()).isEqualTo("geometric2d");
  }

  private static List<List<Long>> pairs(PeriodicTile.Neighbours tile) {
    List<List<Long>> pairs = new ArrayList<>();
    for (int row = 0; row < tile.start().length - 1; row++) {
      for (int at = tile.start()[row]; at < tile.start()[row + 1]; at++) {
        pairs.add(List.of(tile.first() + row, tile.point()[at]));
      }
    }
    return pairs;
  }

  /** Triangulates copies of the whole square side by side, and reads off the middle one. */
  private static Set<List<Long>> serialPairs(HilbertSquare whole, int steps) {
    int points = (int) whole.points();
    int copies = points < 1000 ? 7 : 3;
    int period = whole.side() * steps;
    int scale = (Predicates2d.SIDE - 1) / (copies * period);
    int[] place = Permutations.identity(copies * copies * points);
    new RandomSequence(1, "test").choose(place, place.length, place.length);
    int[] xy = new int[2 * place.length];
    int[] listed = new int[place.length];
    whole.forEach(
        1,
        _ -> true,
        cell -> {
          int[] drawn = cell.draw(steps);
          for (int at = 0; at < copies * copies * drawn.length / 2; at++) {
            int point = at / (copies * copies);
            int copy = at % (copies * copies);
            int item = copy * points + (int) cell.first() + point;
            listed[place[item]] = item;
            int x = copy % copies * period + cell.left() * steps + drawn[2 * point];
            int y = copy / copies * period + cell.bottom() * steps + drawn[2 * point + 1];
            xy[2 * place[item]] = 1 + scale * x;
            xy[2 * place[item] + 1] = 1 + scale * y;
          }
        });
    Set<List<Long>> pairs = new HashSet<>();
    LongStream.range(0, points).forEach(point -> pairs.add(List.of(point, point)));
    Predicates2d plane = new Predicates2d(xy);
    Delaunay.of(xy)
        .forEachInnerEdge(
            (from, to, onLeft, onRight) -> {
              if (from < listed.length
                  && listed[from] / points == copies * copies / 2
                  && !plane.onCircle(from, to, onLeft, onRight)) {
                pairs.add(List.of((long) listed[from] % points, (long) listed[to] % points));
              }
            });
    return pairs;
  }
}
