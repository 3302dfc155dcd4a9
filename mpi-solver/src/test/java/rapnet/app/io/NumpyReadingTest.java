package rapnet.app.io;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.Zip64Mode;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumpyReadingTest {
  private static final double[][] MATRIX = {{1, 0, 0, 2}, {3, 4, 0, 0}};
  private static final String CSR = "indptr <i4 3 0 2 4; indices <i4 4 0 3 0 1; data <f8 4 1 2 3 4";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"<f8", ">f8", ">f4", "<f2", "|i1", ">i2", "<i4", ">i8", "|u1", "<u4"})
  void anArrayIsReadInAnyTypeOrderAndVersion(String type) {
    double last = type.contains("u") ? 200 : -100;
    double[][] expected = {{1, 0, 2}, {3, 4, last}};
    assertThat(read(npy(1, type, "False", "2, 3", 1, 0, 2, 3, 4, last))).isDeepEqualTo(expected);
    assertThat(read(npy(3, type, "True", "2L, 3L", 1, 3, 0, 4, 2, last))).isDeepEqualTo(expected);
  }

  @Test
  void oneDimensionMakesAColumn() throws IOException {
    double[][] column = {{0}, {1}};
    assertThat(read(npy(2, "|b1", "False", "2,", 0, 1))).isDeepEqualTo(column);
    assertThat(read(npy(1, "<u8", "False", "1,", -1))).isDeepEqualTo(new double[][] {{0x1p64}});
    assertThat(
            Reading.matrix(npz("coo", "shape <i8 1 2; coords <i4 1,1 1; data <f8 1 1", true))
                .dense())
        .isDeepEqualTo(column);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "csr | " + CSR,
        "csc | indptr <i8 5 0 2 3 3 4; indices >i8 4 0 1 1 0; data <i2 4 1 3 4 2",
        "coo | row <i4 5 1 0 0 1 1; col <i4 5 1 0 3 0 1; data <f4 5 3 1 2 3 1",
        "coo | coords <i4 2,4 0 0 1 1 0 3 0 1; data <f8 4 1 2 3 4",
        "bsr | indptr <i4 3 0 2 3; indices <i4 3 0 1 0; data <f8 3,1,2 1 0 0 2 3 4",
        "dia | offsets <i4 3 0 3 -1; data <f8 3,4 1 4 9 9 9 9 9 2 3 9 9 9"
      })
  void everySparseFormIsReadStoredOrDeflated(String form, String arrays) throws IOException {
    for (boolean deflated : new boolean[] {false, true}) {
      assertThat(Reading.matrix(npz(form, "shape <i8 2 2 4;" + arrays, deflated)).dense())
          .isDeepEqualTo(MATRIX);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<c16 | 2, | complex",
        "O | 2, | pickled",
        "<f16 | 1, | long double",
        "<U4 | 1, | not real numbers",
        "<f8 | 1, 1, 2 | 3 dimensions",
        "<f8 | 1, | 16 bytes for a shape of [1]",
        "<f8 | 4294967296, 4294967296 | cut short",
        "<f8 | -2, | malformed shape"
      })
  void anArrayThatIsNoRealMatrixIsRefused(String type, String shape, String cause) {
    byte[] content = header(1, type, "False", shape).floats(8, 1, 2).toArray();
    assertThat(Reading.refusal(Reading.file(directory, content))).contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lil | shape <i8 2 2 4;" + CSR + " | 'lil' is not",
        "csr | shape <i8 2 2 3;" + CSR + " | row 0, column 3",
        "csr | shape <i8 2 3 4;" + CSR + " | indptr.npy has 3 numbers, but needs 4",
        "csr | shape <i8 2 2 4; data <f8 1 1 | no array 'indices'",
        "csc | shape <i8 2 2 2; indptr <i4 3 0 2 1; indices <i4 1 0; data <f8 1 1 | column 0",
        "coo | shape <i8 2 2 2; row <f8 1 0; col <i4 1 0; data <f8 1 1 | must hold integers"
      })
  void arraysThatDoNotFitTogetherAreRefused(String form, String arrays, String cause)
      throws IOException {
    assertThat(Reading.refusal(npz(form, arrays, true))).contains(cause);
  }

  @Test
  void aDamagedArchiveIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(npz("csr", "shape <i8 2 2 4;" + CSR, false));
    assertThat(Reading.refusal(Reading.file(directory, Arrays.copyOf(whole, whole.length - 9))))
        .contains("cut short");
    whole[new String(whole, ISO_8859_1).indexOf("PK\1\2") - 1] ^= 1;
    assertThat(Reading.refusal(Reading.file(directory, whole))).contains("checksum of 'data.npy'");
  }

  @ParameterizedTest
  @CsvSource({"2000000000, compression bomb", "70, the size of 'data.npy'"})
  void aMemberIsNotUnpackedBeyondASoundSize(int size, String cause) throws IOException {
    byte[] whole = Files.readAllBytes(npz("csr", "shape <i8 2 2 4;" + CSR, true));
    int listing = new String(whole, ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(whole).order(LITTLE_ENDIAN).putInt(listing + 24, size);
    assertThat(Reading.refusal(Reading.file(directory, whole))).contains(cause);
  }

  private double[][] read(byte[] content) {
    return Reading.matrix(Reading.file(directory, content)).dense();
  }

  /** Each array is a name, a type, a shape and the elements. Stored archives are in zip64. */
  private Path npz(String form, String arrays, boolean deflated) throws IOException {
    Map<String, byte[]> members = new LinkedHashMap<>();
    members.put("format", header(1, "|S3", "False", "").text(form).toArray());
    for (String array : arrays.split(";", -1)) {
      String[] word = array.strip().split(" ", -1);
      double[] elements = Arrays.stream(word).skip(3).mapToDouble(Double::parseDouble).toArray();
      members.put(word[0], npy(1, word[1], "False", word[2] + ",", elements));
    }
    Path file = directory.resolve("a.npz");
    try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(file)) {
      zip.setMethod(deflated ? ZipEntry.DEFLATED : ZipEntry.STORED);
      zip.setUseZip64(deflated ? Zip64Mode.Never : Zip64Mode.Always);
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        zip.putArchiveEntry(new ZipArchiveEntry(member.getKey() + ".npy"));
        zip.write(member.getValue());
        zip.closeArchiveEntry();
      }
    }
    return file;
  }

  private static byte[] npy(
      int version, String type, String fortran, String shape, double... elements) {
    Bytes data = new Bytes(type.startsWith(">") ? BIG_ENDIAN : LITTLE_ENDIAN);
    data.text(new String(header(version, type, fortran, shape).toArray(), ISO_8859_1));
    int width = Integer.parseInt(type.substring(2));
    long[] whole = Arrays.stream(elements).mapToLong(element -> (long) element).toArray();
    return (type.contains("f") ? data.floats(width, elements) : data.integers(width, whole))
        .toArray();
  }

  private static Bytes header(int version, String type, String fortran, String shape) {
    String fields =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }".formatted(type, fortran, shape)
            + "\n";
    return new Bytes(LITTLE_ENDIAN)
        .text("\223NUMPY")
        .integers(2, version)
        .integers(version == 1 ? 2 : 4, fields.length())
        .text(fields);
  }
}
