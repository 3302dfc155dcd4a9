package rapnet.app.io;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.ThreadRanks;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;

class PartitionReadingTest {
  private static final String CLEAN = "2\n0\n1\n1\n0\n";

  @TempDir Path directory;

  @Test
  void textIsReadHoweverItWasSaved() throws IOException {
    String marked = (char) 0xFEFF + CLEAN;
    for (byte[] content :
        List.of(
            CLEAN.getBytes(UTF_8),
            CLEAN.strip().getBytes(UTF_8),
            CLEAN.replace("\n", "\r\n").getBytes(UTF_8),
            CLEAN.replace("\n", "\r").getBytes(UTF_8),
            ("% by hand\n" + CLEAN).replace("\n", " \n\n\t").getBytes(UTF_8),
            CLEAN.replace("\n", ".000000e+00\n").getBytes(UTF_8),
            ("%%MatrixMarket matrix array integer general\n5 1\n" + CLEAN).getBytes(UTF_8),
            ("%%MatrixMarket matrix array real general\n1 5\n" + CLEAN).getBytes(UTF_8),
            marked.getBytes(UTF_8),
            marked.getBytes(UTF_16LE),
            Reading.gzip(CLEAN))) {
      Path file = Reading.file(directory, content);
      assertThat(
              ThreadRanks.call(
                  3,
                  comm ->
                      PartitionFiles.read(RowLayout.owning(comm, comm.rank() * comm.rank()), file)))
          .as(new String(content, UTF_8))
          .containsExactly(new int[0], new int[] {2}, new int[] {0, 1, 1, 0});
    }
  }

  @Test
  void aLongFileReachesItsRowsOverSeveralRounds() {
    Path file = Reading.file(directory, CLEAN.repeat(200_000));
    ThreadRanks.run(
        3,
        comm -> {
          RowLayout rows = RowLayout.even(comm, 1_000_000);
          int[] expected = new int[rows.owned()];
          Arrays.setAll(expected, row -> CLEAN.charAt((int) (rows.first() + row) % 5 * 2) - '0');
          assertThat(PartitionFiles.read(rows, file)).isEqualTo(expected);
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0/0//3 | 4: part 3 is outside 0 to 2; parts count from 0, and the job has 3 ranks
          0/-1/7 | 2: part -1 is outside 0 to 2
          0/0.5/0 | 2: the part 0.5 is not a whole number
          0/nan/0 | 2: the part NaN is not a whole number
          part/0/0/0 | 1: the part 'part' is not a number
          0 1 2 | 1: the line has an extra field, '1'; a partition file has one part a line
          0/1 | 2: the file ends after the parts of 2 rows, but the matrix has 3
          '' | 1: the file ends after the parts of 0 rows
          0/1/2/0/x | 4: more lines than the 3 rows of the matrix
          %%MatrixMarket matrix array integer general/2 1/0/0 | 2: a partition of this matrix is an array of 3 x 1, not an array of 2 x 1
          %%MatrixMarket matrix coordinate integer general/3 1 3 | 2: a partition of this matrix is an array of 3 x 1, not a coordinate
          %%MatrixMarket matrix array integer general/3 1/0/9/0 | 4: part 9 is outside
          """)
  void theLineAndCauseAreNamed(String lines, String expected) {
    Path file = Reading.file(directory, lines.replace('/', '\n'));
    ThreadRanks.run(
        3,
        comm ->
            assertThatThrownBy(() -> PartitionFiles.read(RowLayout.even(comm, 3), file))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(file + ", line " + expected));
  }
}
