package rapnet.app.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.ThreadRanks;
import rapnet.dist.RowLayout;
import rapnet.random.NormalNumbers;

class VectorReadingTest {
  @TempDir Path directory;

  @Test
  void whatOneLayoutWroteAnotherReadsExactly() {
    Path file = directory.resolve("b.mtx.gz");
    ThreadRanks.run(
        4,
        comm -> {
          RowLayout even = RowLayout.even(comm, 6000);
          VectorFiles.write(file, even, twoColumns(even));
          RowLayout uneven = RowLayout.owning(comm, 1000 * comm.rank());
          assertThat(VectorFiles.read(uneven, file)).isDeepEqualTo(twoColumns(uneven));
        });
  }

  @Test
  void coordinatesAreSummedAndTheRestIsZero() {
    Path file = Reading.file(directory, Reading.BANNER + "2 3 3\n2 3 1\n1 1 4\n2 3 2\n");
    assertThat(ThreadRanks.call(3, comm -> VectorFiles.read(RowLayout.even(comm, 2), file)))
        .containsExactly(
            new double[][] {{4}, {0}, {0}}, new double[][] {{0}, {0}, {3}}, new double[3][0]);
  }

  @ParameterizedTest
  @CsvSource({
    "4 1 0, 4 x 1 does not fit a matrix of 5 rows",
    "1 5 0, 1 x 5 does not fit a matrix of 5 rows; transpose it",
    "5 0 0, 5 x 0 is refused; give 1 to 100000 columns",
    "5 4294967297 0, 5 x 4294967297 is refused; give 1 to 100000 columns"
  })
  void aWrongShapeIsRefused(String sizes, String cause) {
    Path file = Reading.file(directory, Reading.BANNER + sizes);
    assertThat(Reading.refusal(comm -> VectorFiles.read(RowLayout.even(comm, 5), file)))
        .isEqualTo(file + ", line 2: a vector of " + cause);
  }

  private static double[][] twoColumns(RowLayout rows) {
    return new double[][] {NormalNumbers.fill(rows, 1), NormalNumbers.fill(rows, 2)};
  }
}
