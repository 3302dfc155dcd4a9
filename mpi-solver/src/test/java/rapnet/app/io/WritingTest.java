package rapnet.app.io;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.app.gallery.Family;
import rapnet.comm.Communicator;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.fault.EnvironmentException;
import rapnet.random.NormalNumbers;
import rapnet.threads.Workers;

class WritingTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"a.mtx", "a.MTX.gz"})
  void aMatrixOfManyChunksReadsBackExactly(String name) throws IOException {
    Path file = directory.resolve(name);
    List<Reading.Matrix> parts =
        ThreadRanks.call(
            2,
            comm -> {
              DistributedMatrix graph =
                  Family.GEOMETRIC_2D.generate(comm, Workers.SERIAL, 15_000, 1);
              RowLayout entries = RowLayout.owning(comm, graph.local().entries());
              DistributedMatrix matrix = graph.withValues(NormalNumbers.fill(entries, 2));
              MatrixFiles.write(file, matrix);
              return Reading.Matrix.partOf(matrix);
            });
    assertThat(Reading.matrix(file)).isEqualTo(Reading.Matrix.joining(parts));
    assertThat(Files.readAllBytes(file)[0]).isEqualTo((byte) (name.endsWith("gz") ? 0x1f : '%'));
  }

  @Test
  void eachRankWritesItsOwnLinesAndSendsNone() throws IOException {
    Path serial = directory.resolve("serial.mtx");
    Path parallel = directory.resolve("parallel.mtx");
    ThreadRanks.run(1, comm -> writeNormals(comm, serial));
    ThreadRanks.run(4, comm -> writeNormals(withoutMessages(comm), parallel));
    assertThat(Files.mismatch(serial, parallel)).isEqualTo(-1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x.npy", "x.petsc", "x.DAT.gz"})
  void binaryVectorsOfSeveralChunksReadBackExactly(String name) {
    Path file = directory.resolve(name);
    ThreadRanks.run(
        3,
        comm -> {
          RowLayout rows = RowLayout.owning(comm, new int[] {140_000, 0, 7}[comm.rank()]);
          double[][] columns = {NormalNumbers.fill(rows, 1), NormalNumbers.fill(rows, 2)};
          VectorFiles.write(file, rows, columns);
          assertThat(Arrays.deepEquals(VectorFiles.read(rows, file), columns)).isTrue();
        });
  }

  @Test
  void aPetscMatrixHasItsColumnsAscending() {
    Path source =
        Reading.file(directory, Reading.BANNER + "3 4 4\n3 4 0.5\n3 1 -1\n1 3 2\n1 2 3\n");
    Path copy = directory.resolve("a.bin");
    byte[] expected =
        new Bytes(BIG_ENDIAN)
            .integers(4, PetscLayout.MAT, 3, 4, 4, 2, 0, 2, 1, 2, 0, 3)
            .floats(8, 3, 2, -1, 0.5)
            .toArray();
    for (int ranks : new int[] {1, 4}) {
      ThreadRanks.run(
          ranks, comm -> MatrixFiles.write(copy, MatrixFiles.read(comm, Workers.SERIAL, source)));
      assertThat(copy).hasBinaryContent(expected);
    }
  }

  @Test
  void aSingleColumnIsAnArrayOfOneDimension() throws IOException {
    Path file = directory.resolve("x.npy");
    ThreadRanks.run(1, comm -> VectorFiles.write(file, RowLayout.even(comm, 3), new double[1][3]));
    assertThat(Files.readString(file, ISO_8859_1)).contains("'shape': (3,)").hasSize(128 + 3 * 8);
  }

  @Test
  void aTableNamesItsColumnsAndVertices() {
    Path one = directory.resolve("one.csv");
    Path two = directory.resolve("two.csv");
    ThreadRanks.run(
        3,
        comm -> {
          RowLayout rows = RowLayout.owning(comm, comm.rank() == 0 ? 0 : 1);
          double[] column = {comm.rank()};
          VectorFiles.write(one, rows, new double[][] {column});
          VectorFiles.write(
              two,
              rows,
              Optional.of(new long[] {10L * comm.rank()}),
              new double[][] {column, {-0.25}});
        });
    assertThat(one).hasContent("x\n1.0000000000000000e+00\n2.0000000000000000e+00\n");
    assertThat(two)
        .hasContent(
            """
            vertex,x1,x2
            10,1.0000000000000000e+00,-2.5000000000000000e-01
            20,2.0000000000000000e+00,-2.5000000000000000e-01
            """);
  }

  @Test
  void emptyRowsAndRanksAreWritten() {
    String text = Reading.BANNER + "3 4 2\n3 1 -1\n3 4 0.1\n";
    Path source = Reading.file(directory, text);
    Path copy = directory.resolve("copy.mtx");
    for (int ranks : new int[] {1, 5}) {
      ThreadRanks.run(
          ranks, comm -> MatrixFiles.write(copy, MatrixFiles.read(comm, Workers.SERIAL, source)));
      assertThat(copy).hasContent(text);
    }
  }

  @Test
  void vectorsAreWrittenColumnAfterColumn() {
    Path file = directory.resolve("x.mtx");
    ThreadRanks.run(
        3,
        comm -> {
          RowLayout rows = RowLayout.owning(comm, comm.rank() == 0 ? 0 : 1);
          VectorFiles.write(file, rows, new double[][] {{comm.rank()}, {-0.25 * comm.rank()}});
        });
    assertThat(file)
        .hasContent(
            """
            %%MatrixMarket matrix array real general
            2 2
            1.0000000000000000e+00
            2.0000000000000000e+00
            -2.5000000000000000e-01
            -5.0000000000000000e-01
            """);
  }

  @ParameterizedTest
  @CsvSource({"x.txt, use .mtx", "x.gz, use .mtx", "no/x.mtx, does not exist", "., is a directory"})
  void aBadNameIsRefusedEarlyAndOnWriting(String name, String cause) {
    Path file = directory.resolve(name);
    assertThat(Reading.refusal(comm -> VectorFiles.checkWritable(comm, file)))
        .contains(file.toString(), cause)
        .isEqualTo(
            Reading.refusal(
                comm -> VectorFiles.write(file, RowLayout.even(comm, 3), new double[1][3])));
    assertThat(Reading.refusal(comm -> MatrixFiles.checkWritable(comm, file)))
        .contains(file.toString(), cause);
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void aMatrixIsNotWrittenInAFormatForVectors() {
    assertThat(Reading.refusal(comm -> MatrixFiles.checkWritable(comm, directory.resolve("a.csv"))))
        .contains("use .mtx, .petsc");
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aFailureWhileWritingStopsEveryRank() throws Exception {
    Path pipe = directory.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process leavesEarly = new ProcessBuilder("head", "-c", "1", pipe.toString()).start();
    ThreadRanks.run(
        3,
        comm ->
            assertThatThrownBy(
                    () ->
                        VectorFiles.write(
                            pipe, RowLayout.even(comm, 90_000), new double[2][30_000]))
                .isInstanceOf(EnvironmentException.class)
                .hasMessageStartingWith("cannot write " + pipe));
    assertThat(leavesEarly.waitFor()).isZero();
  }

  private static void writeNormals(Communicator comm, Path file) {
    RowLayout rows = RowLayout.even(comm, 200_000);
    VectorFiles.write(
        file, rows, new double[][] {NormalNumbers.fill(rows, 1), NormalNumbers.fill(rows, 2)});
  }

  private static Communicator withoutMessages(Communicator comm) {
    return (Communicator)
        Proxy.newProxyInstance(
            Communicator.class.getClassLoader(),
            new Class<?>[] {Communicator.class},
            (_, method, arguments) -> {
              assertThat(method.getName()).isNotEqualTo("open");
              return method.invoke(comm, arguments);
            });
  }
}
