package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.app.io.MatrixFiles;
import rapnet.app.io.VectorFiles;
import rapnet.comm.SingleProcess;
import rapnet.dist.RowLayout;
import rapnet.precond.amg.Sample;
import rapnet.precond.amg.Solid;

@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class NearNullOptionsTest {
  private static final String BEAM = "hypre/beam_tet_dof2475_np4";
  private static final int BEAM_ROWS = 2475;

  @TempDir Path directory;

  @Test
  void barWithItsSixModes() throws IOException {
    Files.copy(data("pyamg/bar.mtx.gz"), directory.resolve("a.mtx.gz"));
    Files.copy(data("pyamg/bar_nullspace.mtx"), directory.resolve("modes.mtx"));
    compare("solve ~a.mtx.gz --rhs ones");
  }

  @Test
  void beamTetWithItsThreeRotations() throws IOException {
    Path beam = Files.createDirectory(directory.resolve("beam"));
    try (Stream<Path> parts = Files.list(data(BEAM))) {
      for (Path part : parts.toList()) {
        Files.copy(part, beam.resolve(part.getFileName()));
      }
    }
    writeColumns(
        "modes.mtx", vector(beam, "rbms.0"), vector(beam, "rbms.1"), vector(beam, "rbms.2"));
    compare("solve ~beam/A.IJ --rhs ~beam/b.IJ.00002");
  }

  @ParameterizedTest
  @CsvSource({"--method auto, 3", "--block-size 1, 1", "--method agg, 1"})
  void petscsInfoFileGivesTheBlockSizeWhereThatIsOpen(String options, int size) throws IOException {
    MatrixFiles.write(directory.resolve("a.petsc"), Sample.held(12, 1).on(new SingleProcess()));
    Files.writeString(directory.resolve("a.petsc.info"), "-matload_block_size 3\n");
    InProcess program = new InProcess(directory);
    assertThat(program.run(2, "solve ~a.petsc " + options)).isZero();
    assertThat(program.out().toString().contains("block size 3,")).isEqualTo(size == 3);
  }

  @Test
  void coordinatesGiveTheRigidBodyModes() throws IOException {
    writeSolid(Solid.box(10, 4, 3).clamped());
    InProcess program = new InProcess(directory);
    JsonObject given = program.report(1, "solve ~a.mtx --block-size 3 --near-null ~modes.mtx");
    JsonObject made = program.report(3, "solve ~a.mtx --coordinates ~nodes.mtx --profile");
    assertThat(made.get("iterations")).isEqualTo(given.get("iterations"));
    assertThat(made.get("blockSize").getAsInt()).isEqualTo(3);
    assertThat(made.get("nearNullVectors").getAsInt()).isEqualTo(6);
    assertThat(program.out().toString())
        .contains("block size 3, 6 near-null vectors", "coarse-operator");
    assertThat(program.report(2, "solve ~a.mtx --block-size 3").get("nearNullVectors").getAsInt())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "~a.mtx --block-size 4 | does not divide the matrix's 18 rows",
        "~a.mtx --block-size 0 | at least 1",
        "~a.mtx --near-null ~nodes.mtx | does not fit a matrix of 18 rows",
        "~a.mtx --coordinates ~modes.mtx | a row for each node",
        "~a.mtx --coordinates ~nodes.mtx --block-size 3 | but --block-size is 3",
        "~a.mtx --coordinates ~nodes.mtx --near-null ~modes.mtx | not both",
        "~a.mtx --near-null ~modes.mtx --method agg | agg takes no block size",
        "~a.mtx --coordinates ~nodes.mtx -o ~nodes.mtx | named twice"
      })
  void aMistakeIsOneLine(String arguments, String message) {
    writeSolid(Solid.box(2, 2).clamped());
    InProcess program = new InProcess(directory);
    assertThat(program.run(3, "solve " + arguments)).isEqualTo(2);
    assertThat(program.err().toString()).hasLineCount(1).contains(message);
  }

  /** The modes must save most of the iterations of scalar smoothed aggregation. */
  private void compare(String solve) throws IOException {
    InProcess program = new InProcess(directory);
    String withModes = solve + " --block-size 3 --near-null ~modes.mtx";
    JsonObject alone = program.report(1, withModes);
    int iterations = alone.get("iterations").getAsInt();
    assertThat(alone.get("method").getAsString()).isEqualTo("sa");
    assertThat(alone.get("nearNullVectors").getAsInt()).isEqualTo(6);
    assertThat(alone.getAsJsonArray("fallbacks")).isEmpty();
    assertThat(program.report(3, withModes).get("iterations").getAsInt()).isEqualTo(iterations);
    assertThat(program.report(1, solve + " --method sa").get("iterations").getAsInt())
        .isGreaterThan(5 * iterations);
  }

  private void writeSolid(Solid solid) {
    writeMatrix(solid.matrix());
    writeColumns("modes.mtx", solid.modes());
    int axes = solid.dimensions();
    double[][] nodes = new double[axes][solid.coordinates().length / axes];
    for (int row = 0; row < solid.coordinates().length; row++) {
      nodes[row % axes][row / axes] = solid.coordinates()[row];
    }
    writeColumns("nodes.mtx", nodes);
  }

  private void writeMatrix(Sample matrix) {
    MatrixFiles.write(directory.resolve("a.mtx"), matrix.on(new SingleProcess()));
  }

  private void writeColumns(String name, double[]... columns) {
    RowLayout rows = RowLayout.even(new SingleProcess(), columns[0].length);
    VectorFiles.write(directory.resolve(name), rows, columns);
  }

  private static double[] vector(Path folder, String name) {
    return VectorFiles.read(RowLayout.even(new SingleProcess(), BEAM_ROWS), folder.resolve(name))[
        0];
  }

  private static Path data(String name) {
    Path file = Path.of(System.getProperty("rapnet.data", "no data"), "real", name);
    assumeTrue(Files.exists(file), "the public data is absent: " + file);
    return file;
  }
}
