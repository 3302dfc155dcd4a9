package rapnet.app.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import rapnet.app.gallery.Family;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;
import rapnet.threads.Workers;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AtomicFileTest {
  @TempDir Path directory;

  @Test
  void theFileAppearsOnlyAtTheEnd() {
    Path file = directory.resolve("out");
    AtomicFile.checkWritable(file);
    assertThat(directory).isEmptyDirectory();
    AtomicFile.write(
        file,
        stream -> {
          try (OutputStream closedEarly = stream) {
            closedEarly.write('a');
          }
          assertThat(file).doesNotExist();
        });
    assertThat(file).hasContent("a");
    assertThat(directory.toFile().list()).containsExactly("out");
  }

  @Test
  void anEarlierFileSurvivesAFailure() throws IOException {
    Path file = Files.writeString(directory.resolve("out"), "old");
    AtomicFile.Content failing =
        stream -> {
          stream.write(new byte[1 << 20]);
          throw new IOException("quota exceeded");
        };
    assertThatThrownBy(() -> AtomicFile.write(file, failing))
        .isInstanceOf(EnvironmentException.class)
        .hasMessage("cannot write " + file + ": quota exceeded");
    assertThatThrownBy(() -> AtomicFile.write(file, stream -> stream.write(new byte[1], 0, 2)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(file).hasContent("old");
    assertThat(directory.toFile().list()).containsExactly("out");
  }

  @Test
  void theNextWriterRemovesOnlyDraftsThatWereAbandoned() throws Exception {
    Process ended = new ProcessBuilder("true").start();
    ended.waitFor();
    Path file = directory.resolve("out");
    String live = String.valueOf(new Draft(file).path().getFileName());
    String dead = live.replace("-" + ProcessHandle.current().pid() + "-", "-" + ended.pid() + "-");
    String remote = ".rapnet-abc-" + ended.pid() + "-1.part";
    String users = ".rapnet-notes.part";
    for (String name : List.of(live, dead, remote)) {
      Files.createFile(directory.resolve(name));
    }
    FileTime longAgo = FileTime.from(Instant.now().minus(Duration.ofHours(25)));
    for (String name : List.of(".rapnet-abc-1-2.part", ".rapnet-3f.part", users)) {
      Files.setLastModifiedTime(Files.createFile(directory.resolve(name)), longAgo);
    }
    AtomicFile.write(file, stream -> stream.write('a'));
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("out", live, remote, users);
  }

  @Test
  void linksAndPermissionsAreKept() throws IOException {
    Path file = directory.resolve("out");
    Path link = Files.createSymbolicLink(directory.resolve("link"), Path.of("out"));
    AtomicFile.write(link, stream -> stream.write('a'));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    AtomicFile.write(link, stream -> stream.write('b'));
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("b");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-r-----");
  }

  @Test
  void impossibleNamesAreFoundEarly() throws IOException {
    Path loop = Files.createSymbolicLink(directory.resolve("loop"), Path.of("loop"));
    for (Path name : new Path[] {loop, directory.resolve("x".repeat(300))}) {
      assertThatThrownBy(() -> AtomicFile.checkWritable(name))
          .isInstanceOf(BadInputException.class)
          .hasMessageStartingWith("cannot write " + name);
    }
    assertThat(directory.toFile().list()).containsExactly("loop");
  }

  @Test
  void aMatrixPassesThroughANamedPipe() throws Exception {
    Path pipe = directory.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    SingleProcess comm = new SingleProcess();
    FutureTask<DistributedMatrix> reading =
        new FutureTask<>(() -> MatrixFiles.read(comm, Workers.SERIAL, pipe));
    Thread.ofPlatform().daemon().start(reading);
    DistributedMatrix matrix = Family.POISSON_2D.generate(comm, Workers.SERIAL, 2500, 0);
    MatrixFiles.write(pipe, matrix);
    assertThat(Reading.Matrix.partOf(reading.get())).isEqualTo(Reading.Matrix.partOf(matrix));
    assertThat(Files.isRegularFile(pipe)).isFalse();
  }

  @Test
  void standardOutputKeepsWhatIsPrintedAroundTheFile() throws Exception {
    Path redirected = directory.resolve("log");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process child =
        new ProcessBuilder(
                java, "-cp", System.getProperty("java.class.path"), Printer.class.getName())
            .redirectOutput(redirected.toFile())
            .start();
    assertThat(child.waitFor()).isZero();
    assertThat(redirected).hasContent("before-after");
  }

  /** Writes to its standard output both ways. */
  static final class Printer {
    private Printer() {}

    static void main() {
      System.out.print("before");
      AtomicFile.write(Path.of("/dev/stdout"), stream -> stream.write('-'));
      System.out.println("after");
    }
  }
}
