package rapnet.app.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetisReadingTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "4 2/3//1 4/3 | 1",
        "% made by hand/4 2 000/ 3 /% isolated:/\t/4 1/3/// | 1",
        "4 2 1/3 5//1 5 4 5/3 5 | 5",
        "4 2 10/9 3/9/9 1 4/9 3 | 1",
        "4 2 111 2/1 8 9 3 5/1 8 9/1 8 9 1 5 4 5/1 8 9 3 5 | 5"
      })
  void everyVariantGivesItsAdjacencyMatrix(String lines, double w) {
    for (String end : List.of("\n", "\r\n", "\r")) {
      assertThat(Reading.matrix(Reading.lines(directory, "any", lines.replace("/", end))).dense())
          .isDeepEqualTo(new double[][] {{0, 0, w, 0}, {0, 0, 0, 0}, {w, 0, 0, w}, {0, 0, w, 0}});
    }
  }

  /** Each of its lines, and its header too, would pass for an edge. */
  @ParameterizedTest
  @ValueSource(ints = {3, 20_000})
  void aRingIsToldFromAnEdgeList(int vertices) {
    StringBuilder lines = new StringBuilder(vertices + " " + vertices);
    for (int vertex = 0; vertex < vertices; vertex++) {
      lines
          .append('/')
          .append((vertex + 1) % vertices + 1)
          .append(' ')
          .append(Math.floorMod(vertex - 1, vertices) + 1);
    }
    Path file = Reading.lines(directory, "any", lines.toString());
    assertThat(Reading.loaded(file).getFirst().format()).isEqualTo("METIS graph");
    assertThat(Reading.matrix(file).entries()).hasSize(2 * vertices);
  }

  @Test
  void aHubsLineMayExceedTheUsualLimit() {
    int leaves = 300_000;
    StringBuilder lines = new StringBuilder((leaves + 1) + " " + leaves + "/");
    for (int leaf = 2; leaf <= leaves + 1; leaf++) {
      lines.append(leaf).append("         ");
    }
    assertThat(lines.length()).isGreaterThan(LineReader.LARGEST_BLOCK);
    Path file = Reading.lines(directory, "any", lines + "/1".repeat(leaves));
    assertThat(Reading.matrix(file).entries()).hasSize(2 * leaves);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3 2/2/1 4/2 | , line 3: neighbour 4 is outside 1 to 3",
        "3 2/1/0 2/1 | , line 3: neighbour 0 is outside 1 to 3; METIS counts from 1",
        "3 2/2/1 3 | , line 1: the METIS header promises 2 edges, each listed from both ends, but the file lists only 3",
        "3 1/2/1 3/2 | , line 1: the METIS header promises 1 edges, each listed from both ends, but the file lists more",
        "3 2//2/1 3/2 | : vertex 2 lists itself; in a METIS graph every line is a vertex",
        "2 2/2/1/1 | , line 1: the file has lines for more than the 2 vertices",
        "3 2/2/1 3/1 | : vertex 2 lists 3, which does not list it",
        "2 1 1/2 5/1 6 | : vertex 1 lists 2, which lists it with another weight",
        "2 1 1/2/1 6 | , line 2: the edge's weight is missing",
        "2 1 2/2/1 | , line 1: a METIS format has up to three digits of 0 or 1",
        "900000000 1/2/1 | , line 1: the METIS header promises 900000000 vertices"
      })
  void aGraphIsHeldToItsHeader(String lines, String expected) {
    Path file = Reading.lines(directory, "a.graph", lines);
    assertThat(Reading.refusal(file)).startsWith(file + expected);
  }
}
