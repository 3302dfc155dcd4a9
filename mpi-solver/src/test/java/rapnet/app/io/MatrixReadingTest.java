package rapnet.app.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static rapnet.app.io.Reading.BANNER;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixReadingTest {
  private static final String CLEAN = BANNER + "% note\n2 3 3\n1 1 1.5\n2 3 -2.5e-3\n1 2 4\n";
  private static final double[][] CLEAN_MATRIX = {{1.5, 4, 0}, {0, 0, -2.5e-3}};

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          matrix coordinate real general/2 2 3/1 2 1/2 1 5/1 2 2 | [[0.0, 3.0], [5.0, 0.0]]
          matrix coordinate integer symmetric/2 2 2/2 1 7/2 2 3 | [[0.0, 7.0], [7.0, 3.0]]
          matrix coordinate real symmetric/2 2 2/1 2 7/1 2 1 | [[0.0, 8.0], [8.0, 0.0]]
          matrix coordinate real hermitian/2 2 1/2 1 7 | [[0.0, 7.0], [7.0, 0.0]]
          matrix coordinate real skew-symmetric/2 2 1/2 1 7 | [[0.0, -7.0], [7.0, 0.0]]
          matrix coordinate pattern symmetric/2 2 2/1 1/2 1 | [[1.0, 1.0], [1.0, 0.0]]
          matrix coordinate double general/1 3 3/1 1 nan/1 2 Inf/1 3 -inf | [[NaN, Infinity, -Infinity]]
          matrix coordinate real general/0 0 0 | []
          matrix array real general/2 3/1/2/3/0/5/6 | [[1.0, 3.0, 5.0], [2.0, 0.0, 6.0]]
          matrix array integer symmetric/2 2/1/2/3 | [[1.0, 2.0], [2.0, 3.0]]
          matrix array real skew-symmetric/3 3/1/2/3 | [[0.0, -1.0, -2.0], [1.0, 0.0, -3.0], [2.0, 3.0, 0.0]]
          vector array real general/2/1/2 | [[1.0], [2.0]]
          vector coordinate real general/2 1/2 9 | [[0.0], [9.0]]
          """)
  void everyFormIsRead(String lines, String expected) {
    Path file = Reading.file(directory, "%%MatrixMarket " + lines.replace('/', '\n'));
    assertThat(Arrays.deepToString(Reading.matrix(file).dense())).isEqualTo(expected);
  }

  @Test
  void textIsReadHoweverItWasSaved() throws IOException {
    String marked = (char) 0xFEFF + CLEAN;
    ByteArrayOutputStream twoMembers = new ByteArrayOutputStream();
    twoMembers.write(Reading.gzip(CLEAN.substring(0, 60)));
    twoMembers.write(Reading.gzip(CLEAN.substring(60)));
    for (byte[] content :
        List.of(
            CLEAN.replace("\n", "\r\n").getBytes(UTF_8),
            CLEAN.replace("\n", "\r").getBytes(UTF_8),
            CLEAN.strip().getBytes(UTF_8),
            CLEAN.replace(" ", " \t").getBytes(UTF_8),
            ("\n" + CLEAN).replace("\n", " \n\t\n  ").getBytes(UTF_8),
            CLEAN.toUpperCase(Locale.ROOT).getBytes(UTF_8),
            CLEAN.replace("e-3", "D-03").replace(" 4", " +4.").getBytes(UTF_8),
            CLEAN.replace("1.5\n", "1.5 % first\n% and then\n").getBytes(UTF_8),
            marked.getBytes(UTF_8),
            marked.getBytes(UTF_16LE),
            marked.getBytes(UTF_16BE),
            Reading.gzip(marked),
            twoMembers.toByteArray())) {
      assertThat(Reading.matrix(Reading.file(directory, content)).dense())
          .as(new String(content, UTF_8))
          .isDeepEqualTo(CLEAN_MATRIX);
    }
  }

  @Test
  void duplicatesAreSummedInTheOrderOfTheFile() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] expected = new double[7][5];
    StringBuilder text = new StringBuilder(BANNER + "7 5 20000\n");
    for (int entry = 0; entry < 20_000; entry++) {
      int row = random.nextInt(7);
      int column = random.nextInt(5);
      double value = random.nextGaussian();
      expected[row][column] += value;
      text.append((row + 1) + " " + (column + 1) + " " + value + "\n");
    }
    assertThat(Reading.matrix(Reading.file(directory, text.toString())).dense())
        .isDeepEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"general", "symmetric", "skew-symmetric"})
  void anArrayKeepsItsPlaceAcrossBlocks(String symmetry) {
    int side = 200;
    int mirror = List.of("skew-symmetric", "general", "symmetric").indexOf(symmetry) - 1;
    double[][] expected = new double[side][side];
    StringBuilder text = new StringBuilder("%%MatrixMarket matrix array real " + symmetry);
    text.append("\n200 200\n");
    for (int column = 0; column < side; column++) {
      for (int row = mirror == 0 ? 0 : column + (mirror < 0 ? 1 : 0); row < side; row++) {
        expected[row][column] = 1 + row + 1000 * column;
        if (mirror != 0) {
          expected[column][row] = mirror * expected[row][column];
        }
        text.append(expected[row][column]).append('\n');
      }
    }
    assertThat(Reading.matrix(Reading.file(directory, text.toString())).dense())
        .isDeepEqualTo(expected);
  }
}
