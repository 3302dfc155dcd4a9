package rapnet.app.gallery.fem;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.fault.BadInputException;

class MshReaderTest {
  /** Tags with gaps and out of order, an unused node, a triangle, and a tetrahedron twice. */
  private static final String TEXT =
      """
      $MeshFormat
      2.2 0 8
      $EndMeshFormat
      $Comments
      $Nodes is no section here
      $EndComments
      $Nodes
      5
      40 0 0 1
      10 0 0 0
      25 9 9 9
      20 1 0 0
      30 0 1 0
      $EndNodes
      $Elements
      3
      1 2 2 1 1 10 20 30
      2 4 2 1 1 10 20 30 40
      3 4 2 2 1 10 20 30 40
      $EndElements
      """;

  private static final double[] POINTS = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};

  @TempDir Path directory;

  @Test
  void numbersTheUsedNodesByTagWhateverTheLineEnds() throws IOException {
    for (String text :
        List.of(
            TEXT,
            TEXT.strip(),
            TEXT.replace("\n", "\r"),
            TEXT.replace(" ", " \t"),
            "\uFEFF" + TEXT.replace("\n", "\r\n"))) {
      Mesh mesh = MshReader.read(Files.writeString(directory.resolve("a.msh"), text));
      assertThat(mesh.coordinates()).containsExactly(POINTS);
      assertThat(mesh.cellNodes()).containsExactly(0, 1, 2, 3);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          $MeshFormat | solid | line 1: expected the $MeshFormat
          2.2 0 8 | 4 0 8 | line 2: expected MSH version 4.1 or 2.2
          2.2 0 8 | 2.2 3 8 | line 2: the version must be followed
          25 9 9 9 | 25 9 NaN 9 | line 11: a coordinate is NaN
          25 9 9 9 | 25 9 9,5 9 | line 11: expected a number
          25 9 9 9 | 20 9 9 9 | node 20 is listed twice
          40 0 0 1 | 41 0 0 1 | node 40, which is not listed
          40 0 0 1 | 40 1 1 0 | [10, 20, 30, 40] has no volume
          2 4 2 1 | 2 5 2 1 | line 18: the mesh has hexahedra
          2 4 2 1 | 2 11 2 1 | higher order or unknown kind (type 11)
          ' 4 2 ' | ' 3 2 ' | no tetrahedra
          $EndComments | x | the file ends where $EndComments should follow
          """)
  void namesTheFaultAndItsPlace(String good, String bad, String message) throws IOException {
    Path file = Files.writeString(directory.resolve("a.msh"), TEXT.replace(good, bad));
    assertThatThrownBy(() -> MshReader.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(message);
  }

  @Test
  void readsEitherByteOrderAndRefusesEveryTruncation() throws IOException {
    Path file = directory.resolve("a.msh");
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      ByteBuffer bytes = ByteBuffer.allocate(1000).order(order);
      bytes.put("$MeshFormat\n2.2 1 8\n".getBytes(US_ASCII)).putInt(1);
      bytes.put("\n$EndMeshFormat\n$Nodes\n4\n".getBytes(US_ASCII));
      for (int node = 0; node < 4; node++) {
        bytes.putInt(node + 1);
        Arrays.stream(POINTS, 3 * node, 3 * node + 3).forEach(bytes::putDouble);
      }
      bytes.put("\n$EndNodes\n$Elements\n1\n".getBytes(US_ASCII));
      IntStream.of(4, 1, 0, 1, 1, 2, 3, 4).forEach(bytes::putInt);
      bytes.put("\n$EndElements".getBytes(US_ASCII));
      Files.write(file, Arrays.copyOf(bytes.array(), bytes.position()));
      assertThat(MshReader.read(file).coordinates()).containsExactly(POINTS);
      for (int length = 0; length < bytes.position(); length++) {
        Files.write(file, Arrays.copyOf(bytes.array(), length));
        assertThatThrownBy(() -> MshReader.read(file)).isInstanceOf(BadInputException.class);
      }
    }
  }

  @Test
  void gmshsFormatsAllGiveTheSameMesh() throws IOException, InterruptedException {
    Fixtures.assumeGmsh();
    StringBuilder script = new StringBuilder(Domain.SOLID.script());
    script.append(
        "Physical Volume(2) = {1}; Physical Surface(3) = {1}; Physical Curve(4) = {1};\n");
    script.append("Physical Volume(1) = {1}; Mesh.MeshSizeMax = 0.3; Mesh 3;\n");
    List<Path> files = new ArrayList<>();
    for (String form : List.of("4.1 0 0", "4.1 1 0", "2.2 0 0", "2.2 1 0", "4.1 0 1", "4.1 1 1")) {
      files.add(directory.resolve(files.size() + ".msh"));
      script.append(
          "Mesh.MshFileVersion = %s; Mesh.Binary = %s; Mesh.SaveParametric = %s;\n"
              .formatted((Object[]) form.split(" ", -1)));
      script.append("Save \"").append(files.getLast()).append("\";\n");
    }
    Path source = Files.writeString(directory.resolve("cube.geo"), script);
    Process gmsh = new ProcessBuilder("gmsh", "-v", "0", source.toString(), "-").start();
    assertThat(gmsh.waitFor()).isZero();
    Mesh first = MshReader.read(files.getFirst());
    assertThat(first.onBoundary()).contains(true, false);
    for (int node = 0; node < first.nodes(); node++) {
      assertThat(first.onBoundary()[node])
          .isEqualTo(
              Arrays.stream(first.coordinates(), 3 * node, 3 * node + 3)
                  .anyMatch(at -> Math.min(at, 1 - at) < 1e-9));
    }
    for (Path file : files) {
      Mesh mesh = MshReader.read(file);
      assertThat(mesh.cellNodes()).isEqualTo(first.cellNodes());
      assertThat(mesh.coordinates()).containsExactly(first.coordinates(), within(1e-14));
    }
  }
}
