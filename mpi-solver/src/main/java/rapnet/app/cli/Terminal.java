package rapnet.app.cli;

import java.io.Console;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Launch;

/** Finds out whether a person is watching this process's standard output. */
final class Terminal implements BooleanSupplier {
  private static final Path PROCESSES = Path.of("/proc");
  // Counted from the field after the program's name in /proc/PID/stat.
  private static final int GROUP_FIELD = 2;
  private static final int FOREGROUND_FIELD = 5;

  private @Nullable Path writer;
  private boolean sought;

  /**
   * A cheap first test. It proves nothing, because Open MPI gives each rank a terminal wherever the
   * output of mpirun goes.
   */
  static boolean isPossible() {
    String kind = System.getenv().getOrDefault("TERM", "dumb");
    if (kind.isEmpty() || kind.equals("dumb")) {
      return false;
    }
    return Files.isDirectory(PROCESSES.resolve("self"))
        ? writesToTerminal(PROCESSES.resolve("self"))
        : Optional.ofNullable(System.console()).filter(Console::isTerminal).isPresent();
  }

  /**
   * The full test, after {@link #isPossible}: whether the output reaches a terminal unchanged, from
   * a job in the foreground.
   */
  @Override
  public boolean getAsBoolean() {
    if (!sought) {
      sought = true;
      writer = findWriter().orElse(null);
    }
    return writer != null && !isInBackground(writer);
  }

  /** The process that hands the output to the terminal. */
  private static Optional<Path> findWriter() {
    if (Launch.current().launcher() != Launch.Launcher.OPEN_MPI) {
      return Optional.of(PROCESSES.resolve("self"));
    }
    return Launch.ancestor("mpirun|mpiexec|orterun|prterun")
        .filter(launcher -> !tagsOrCopies(launcher))
        .map(launcher -> PROCESSES.resolve(Long.toString(launcher.pid())))
        .filter(Terminal::writesToTerminal);
  }

  private static boolean tagsOrCopies(ProcessHandle launcher) {
    return Stream.of(launcher.info().arguments().orElse(new String[0]))
        .takeWhile(word -> !word.matches("solve|eigs|info|train"))
        .anyMatch(word -> word.matches("--?((tag-|timestamp-)?output|xml).*"));
  }

  private static boolean writesToTerminal(Path process) {
    try {
      String target = Files.readSymbolicLink(process.resolve("fd/1")).toString();
      return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
    } catch (IOException unknown) {
      return false;
    }
  }

  private static boolean isInBackground(Path process) {
    try {
      String stat = Files.readString(process.resolve("stat"), StandardCharsets.ISO_8859_1);
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      return !fields[GROUP_FIELD].equals(fields[FOREGROUND_FIELD]);
    } catch (IOException unknown) {
      return false;
    }
  }
}
