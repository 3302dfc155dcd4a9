package rapnet.app.io;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static rapnet.app.io.PetscLayout.MAT;
import static rapnet.app.io.PetscLayout.VEC;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.SingleProcess;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

class PetscReadingTest {
  private static final double[][] MATRIX = {{4, 0, -1}, {0.5, 3, 0}};

  @TempDir Path directory;

  /** With 32 bits for both, the Vec takes as many bytes as would make doubles of the matrix. */
  @ParameterizedTest
  @CsvSource({"4, 4", "4, 8", "8, 4", "8, 8"})
  void aSystemIsReadWhateverItsWidths(int integer, int scalar) throws IOException {
    byte[] system =
        matrix(integer, scalar).integers(integer, VEC, 2).floats(scalar, 7, -2).toArray();
    for (byte[] content :
        List.of(system, Packing.gzip(system), Packing.compress(Compression.ZSTD, system))) {
      Path file = Reading.file(directory, content);
      assertThat(Reading.matrix(file).dense()).isDeepEqualTo(MATRIX);
      assertThat(load(file).rightSide().orElseThrow()).isDeepEqualTo(new double[][] {{7, -2}});
      assertThat(VectorFiles.read(RowLayout.even(new SingleProcess(), 2), file))
          .isDeepEqualTo(new double[][] {{7, -2}});
    }
  }

  @Test
  void theLargestIntAsACountLeavesItToTheRows() {
    Bytes content =
        new Bytes(BIG_ENDIAN).integers(4, MAT, 2, 3, Integer.MAX_VALUE, 2, 2, 0, 2, 0, 1);
    assertThat(Reading.matrix(file(content.floats(8, 4, -1, 0.5, 3))).dense())
        .isDeepEqualTo(MATRIX);
  }

  @Test
  void denseMatricesGoByRowAndVecsByColumn() {
    Bytes dense = new Bytes(BIG_ENDIAN).integers(4, MAT, 2, 3, -1).floats(8, 4, 0, -1, 0.5, 3, 0);
    assertThat(Reading.matrix(file(dense)).dense()).isDeepEqualTo(MATRIX);
    Bytes vectors = new Bytes(BIG_ENDIAN);
    for (int column = 0; column < 3; column++) {
      vectors.integers(8, VEC, 2).floats(4, MATRIX[0][column], MATRIX[1][column]);
    }
    assertThat(Reading.matrix(file(vectors)).dense()).isDeepEqualTo(MATRIX);
  }

  @Test
  void aVecOfAnotherLengthIsNotedAndNotUsed() {
    MatrixFile read = load(file(matrix(4, 8).integers(4, VEC, 1).floats(8, 1)));
    assertThat(read.rightSide()).isEmpty();
    assertThat(read.notes()).singleElement().asString().contains("16 bytes", "not used");
  }

  @Test
  void rowsOfAnyLengthAreFoundAcrossBlocksAndRounds() {
    Random random = new Random(1);
    int rows = 15_000;
    List<Reading.Entry> entries = new ArrayList<>();
    Bytes lengths = new Bytes(BIG_ENDIAN);
    for (int row = 0; row < rows; row++) {
      int length = row == 100 ? 140_000 : row > 4000 && row < 9000 ? 0 : random.nextInt(14);
      lengths.integers(4, length);
      for (int column = 0; column < length; column++) {
        entries.add(new Reading.Entry(row, column, random.nextGaussian()));
      }
    }
    Bytes content = new Bytes(BIG_ENDIAN).integers(4, MAT, rows, 140_000, entries.size());
    content.text(new String(lengths.toArray(), ISO_8859_1));
    entries.forEach(entry -> content.integers(4, entry.column()));
    entries.forEach(entry -> content.floats(8, entry.value()));
    assertThat(Reading.matrix(file(content)).entries().equals(entries)).isTrue();
  }

  @Test
  void complexValuesAreRefusedInEitherPrecision() {
    double[] parts = new Random(2).doubles(60, -1, 1).toArray();
    for (int scalar : new int[] {4, 8}) {
      Bytes vector = new Bytes(BIG_ENDIAN).integers(4, VEC, 30).floats(scalar, parts);
      assertThat(Reading.refusal(file(vector))).contains("complex");
    }
  }

  @Test
  void doublesThatDifferByRoundingAreNotTakenForComplex() {
    double halvesAlike = Double.longBitsToDouble(0x3ff00000_3f800000L);
    double[] values = new double[100];
    Arrays.setAll(values, at -> halvesAlike + at * 1e-11);
    assertThat(load(file(new Bytes(BIG_ENDIAN).integers(4, VEC, 100).floats(8, values))).notes())
        .isEmpty();
  }

  @Test
  void realFloatsWithZeroImaginaryPartsAreDoubted() {
    Bytes vector = new Bytes(BIG_ENDIAN).integers(4, VEC, 2).floats(4, 0.1, 0, 0.3, 0);
    assertThat(load(file(vector)).notes()).singleElement().asString().contains("complex");
  }

  @Test
  void aFileIsRefusedWhereverItIsCut() {
    Bytes diagonal = new Bytes(BIG_ENDIAN).integers(4, MAT, 8, 8, 8, 1, 1, 1, 1, 1, 1, 1, 1);
    byte[] whole =
        diagonal.integers(4, 0, 1, 2, 3, 4, 5, 6, 7).floats(8, 1, 2, 3, 4, 5, 6, 7, 8).toArray();
    for (int length = 4; length < whole.length; length += 4) {
      assertThat(Reading.refusal(Reading.file(directory, Arrays.copyOf(whole, length))))
          .contains("cut short");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2 2 2000000000 1 1 0 1, too many for a file",
    "-2 2 2 1 1 0 1, matrix of -2 x 2",
    "2 2 2 1 2 0 1, do not add up",
    "2 2 2 -1 3 0 1, row 0 (counting from 0) claims -1",
    "2 2 2 1 1 0 2, 'row 1, column 2'"
  })
  void impossibleIntegersAreRefused(String integers, String cause) {
    long[] numbers = Arrays.stream(integers.split(" ")).mapToLong(Long::parseLong).toArray();
    Bytes content = new Bytes(BIG_ENDIAN).integers(4, MAT).integers(4, numbers).floats(8, 1, 1);
    assertThat(Reading.refusal(file(content))).contains(cause);
  }

  private static Bytes matrix(int integer, int scalar) {
    return new Bytes(BIG_ENDIAN)
        .integers(integer, MAT, 2, 3, 4, 2, 2, 0, 2, 0, 1)
        .floats(scalar, 4, -1, 0.5, 3);
  }

  private Path file(Bytes content) {
    return Reading.file(directory, content.toArray());
  }

  private static MatrixFile load(Path file) {
    return MatrixFiles.load(new SingleProcess(), Workers.SERIAL, file, ReadOptions.USUAL);
  }
}
