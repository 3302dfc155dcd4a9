package rapnet.app.study;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import rapnet.fault.BadInputException;

/** Where a study keeps its settings and its runs. */
record StudyDirectory(Path path) {
  private static final String LOCK = ".study-lock";

  /** Refuses a directory with other things in it, whose names a study might write over. */
  StudyDirectory {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new BadInputException(path + " is not a directory");
    }
    if (Files.notExists(path.resolve(LOCK))
        && Files.notExists(path.resolve("settings.json"))
        && !list(path).isEmpty()) {
      throw new BadInputException(path + " is neither empty nor a study: choose another -o");
    }
  }

  /** Does the work while no other command may start runs here. */
  void whileLocked(Runnable work) {
    try {
      Files.createDirectories(path);
    } catch (IOException failure) {
      throw new BadInputException("cannot create " + path + ": " + failure, failure);
    }
    try (FileChannel lock = FileChannel.open(path.resolve(LOCK), CREATE, WRITE)) {
      if (isTaken(lock)) {
        throw new BadInputException("another rapnet study is at work in " + path);
      }
      work.run();
    } catch (IOException failure) {
      throw TextFiles.fault("lock", path, failure);
    }
  }

  Path settingsFile() {
    return path.resolve("settings.json");
  }

  /** The runs that were ever started here. */
  List<Run> runs() {
    return list(path.resolve(Run.FOLDER)).stream()
        .map(entry -> Run.named(path, String.valueOf(entry.getFileName())))
        .flatMap(Optional::stream)
        .toList();
  }

  /** Whether a run has measured something, or may yet. */
  boolean holdsResults() {
    return runs().stream()
        .anyMatch(
            run ->
                Files.exists(run.report())
                    || (Files.exists(run.receipt()) && Files.notExists(run.status())));
  }

  /** Creates the run's directory, and deletes what an earlier attempt left there. */
  void prepare(Run run) {
    try {
      Files.createDirectories(run.directory());
    } catch (IOException failure) {
      throw TextFiles.fault("create", run.directory(), failure);
    }
    List.of(run.receipt(), run.status(), run.report(), run.log()).forEach(TextFiles::delete);
  }

  /** Deletes the directory of a run that has no results. */
  void remove(Run run) {
    list(run.directory()).forEach(TextFiles::delete);
    TextFiles.delete(run.directory());
  }

  private static boolean isTaken(FileChannel lock) {
    try {
      return lock.tryLock() == null;
    } catch (OverlappingFileLockException inThisProcess) {
      return true;
    } catch (IOException unsupported) {
      // Lustre and NFS are often mounted without locks.
      return false;
    }
  }

  private static List<Path> list(Path directory) {
    if (!Files.isDirectory(directory)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.toList();
    } catch (IOException failure) {
      throw TextFiles.fault("list", directory, failure);
    }
  }
}
