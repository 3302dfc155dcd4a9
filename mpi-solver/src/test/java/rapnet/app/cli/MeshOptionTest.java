package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.comm.ThreadRanks;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MeshOptionTest {
  /** A tetrahedron split at one inner node, and one of its parts at another. */
  private static final String MESH =
      """
      $MeshFormat
      4.1 0 8
      $EndMeshFormat
      $Nodes
      1 6 1 6
      3 1 0 6
      1 2 3 4 5 6
      0 0 0  1 0 0  0 1 0  0 0 1  0.25 0.25 0.25  0.3 0.3 0.1
      $EndNodes
      $Elements
      1 7 1 7
      3 1 4 7
      1 5 2 3 4  2 1 5 3 4  3 1 2 5 4
      4 6 2 3 5  5 1 6 3 5  6 1 2 6 5  7 1 2 3 6
      $EndElements
      """;

  @TempDir Path directory;
  private final StringWriter printed = new StringWriter();

  @BeforeEach
  void writeMesh() throws IOException {
    Files.writeString(directory.resolve("a.msh"), MESH);
  }

  @ParameterizedTest
  @ValueSource(strings = {"anisotropic3d", "Advection3D"})
  void generatesAndSolvesOnAnyNumberOfRanks(String family) {
    assertThat(run(1, "generate " + family + " --mesh ~a.msh -o ~1.mtx")).containsOnly(0);
    assertThat(run(3, "generate " + family + " --mesh ~a.msh -o ~3.mtx")).containsOnly(0);
    assertThat(directory.resolve("3.mtx")).hasSameBinaryContentAs(directory.resolve("1.mtx"));
    assertThat(run(3, "solve --problem " + family + " --mesh ~a.msh")).containsOnly(0);
    assertThat(printed.toString()).contains("6 rows, 8 nonzeros", family + " on ", "converged");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          solve --mesh ~a.msh | --mesh goes with --problem
          solve ~b.mtx --problem advection3d --mesh ~a.msh | no MATRIX file
          solve --problem advection3d:4k --mesh ~a.msh | without ROWS
          solve --problem advection3d --mesh ~b.msh | no such file
          solve --problem advection3d --mesh ~a.msh -o ~a.msh | named twice
          generate advection3d --mesh ~a.msh -o ~a.msh | named twice
          generate poisson3d --mesh ~a.msh -o ~b.mtx | anisotropic3d or advection3d
          """)
  void misuseGetsOneLineAndLosesNothing(String commandLine, String message) {
    assertThat(run(3, commandLine)).containsOnly(2);
    assertThat(printed.toString()).hasLineCount(1).contains(message);
    assertThat(directory.resolve("a.msh")).hasContent(MESH);
  }

  @Test
  void doctorGivesGmshsVersionOrTheRemedy() {
    assertThat(run(1, "doctor")).containsOnly(0);
    assertThat(printed.toString()).containsPattern("Gmsh +(ok +[0-9]+\\.|missing .*install gmsh)");
  }

  /** A tilde stands for the test's directory. */
  private List<Integer> run(int ranks, String commandLine) {
    String[] args = (commandLine + " --threads 1").split(" ", -1);
    Arrays.setAll(args, at -> args[at].replace("~", directory + "/"));
    PrintWriter both = new PrintWriter(printed);
    return ThreadRanks.call(ranks, comm -> Main.run(comm, both, both, args));
  }
}
