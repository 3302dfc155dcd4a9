package rapnet.app.io;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HypreReadingTest {
  private static final double[][] MATRIX = {{4, 0, -1}, {0, 3, 0}, {2, 0, 5}};

  @TempDir Path directory;

  @Test
  void anyPartOrThePrefixNamesTheWhole() throws IOException {
    parts("7 8 1 2; 7 1 4; 7 3 -1; 8 2 3; 9 3 1 / 9 8 3 2 / 9 9 3 3; 9 1 2; 9 3 4");
    Path last = directory.resolve("A.00002");
    Files.write(directory.resolve("A.00002.gz"), Packing.gzip(Files.readAllBytes(last)));
    Files.delete(last);
    Files.writeString(directory.resolve("AA.00003"), "another matrix");
    for (String name : List.of("A", "A.00001", "A.00002.gz")) {
      assertThat(Reading.matrix(directory.resolve(name)).dense()).isDeepEqualTo(MATRIX);
      assertThat(MatrixFiles.filesOf(directory.resolve(name)))
          .map(file -> file.getFileName().toString())
          .contains("A.00000", "A.00001", "A.00002.gz")
          .doesNotContain("AA.00003");
    }
  }

  @Test
  void aSquareMatrixInOnePartMayHaveAnyName() {
    Path file = Reading.file(directory, "0 2 0 2\n0 0 4\n0 2 -1\n1 1 3\n2 0 2\n2 2 5\n");
    assertThat(Reading.matrix(file).dense()).isDeepEqualTo(MATRIX);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2; 1 4; 2 0; 3 1 / 3 3; 3 1",
        "0 2; 0 4; 1 0 / 2 3; 2 2",
        "3; 0 2; 0 4; 1 0 / 3; 2 2 / 3; 2 3; 2 2"
      })
  void aVectorsRangesMayEndAtTheLastIndexOrAfterIt(String text) throws IOException {
    assertThat(Reading.matrix(parts(text)).dense()).isDeepEqualTo(new double[][] {{4}, {0}, {2}});
  }

  @Test
  void aVectorsComponentsAreColumns() throws IOException {
    Path text = parts("0 1; 3 0 2 1; 0 4 0 -1; 1 0 3 0 / 2 2; 3 0 1 1; 2 2 0 5");
    assertThat(Reading.matrix(text).dense()).isDeepEqualTo(MATRIX);
    binary("b.00000.bin", header(8, 6, 8, 3, 2, 3, 0).floats(8, 4, 0, 0, 3, -1, 0));
    Path last = binary("b.00001.bin", header(8, 8, 9, 3, 1, 3, 1).floats(8, 2, 0, 5));
    assertThat(Reading.matrix(last).dense()).isDeepEqualTo(MATRIX);
  }

  @ParameterizedTest
  @CsvSource({"4, 8", "8, 4"})
  void aBinaryMatrixNeedsAllOfItsParts(int index, int value) throws IOException {
    Bytes first =
        header(index, value, 3, 3, 5, 3, 1, 2, 1, 2)
            .integers(index, 1, 1, 2, 1, 3, 2)
            .floats(value, 4, -1, 3);
    assertThat(Reading.refusal(binary("A.00000.bin", first))).contains("3 rows in all", "missing");
    Bytes second =
        header(index, value, 3, 3, 5, 2, 3, 3, 3, 3).integers(index, 3, 3, 1, 3).floats(value, 2);
    assertThat(Reading.refusal(binary("A.00001.bin", second))).contains("A.00001.bin", "cut short");
    binary("A.00001.bin", second.floats(value, 5));
    assertThat(Reading.matrix(directory.resolve("A")).dense()).isDeepEqualTo(MATRIX);
    assertThat(Reading.refusal(parts("0 0 0 0"))).contains("in text and in binary");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 0 0 0; 0 0 1 / - / 2 2 2 2; 2 2 1 | A.00001: this part of the hypre files is missing",
        "- / 1 1 1 1; 1 1 1 | A.00000: this part of the hypre files is missing",
        "0 1 0 1; 0 0 1; 1 2 1 | A.00000, line 3: column 2 is outside the 0 to 1",
        "0 1 0 1; 0 0 1 / 1 2 1 2; 2 2 1 | A.00001: its rows start at 1",
        "0 0 0 0; 0 0 1 / 1 1; 1 1 | another kind",
        "0 0 0 0; 0 0 1 / text | A.00001, line 1",
        "0 0 0 0; 0 0 1.0 , 2.0 | complex",
        "0 2; 0 1.0; 1 1.0 | 2 of its 3 rows",
        "3; 0 1; 0 1.0 | 3 rows in all",
        "5 2 5 2 | impossible"
      })
  void partsThatDoNotMakeAWholeAreRefused(String text, String cause) throws IOException {
    assertThat(Reading.refusal(parts(text))).contains(cause);
  }

  /** Slashes divide the parts, and semicolons the lines. A part of "-" is left out. */
  private Path parts(String text) throws IOException {
    String[] parts = text.split(" / ", -1);
    for (int rank = 0; rank < parts.length; rank++) {
      if (!parts[rank].equals("-")) {
        Files.writeString(directory.resolve("A.0000" + rank), parts[rank].replace("; ", "\n"));
      }
    }
    return directory.resolve("A");
  }

  private Path binary(String name, Bytes content) throws IOException {
    return Files.write(directory.resolve(name), content.toArray());
  }

  private static Bytes header(long... fields) {
    return new Bytes(LITTLE_ENDIAN).integers(8, 1).integers(8, fields);
  }
}
