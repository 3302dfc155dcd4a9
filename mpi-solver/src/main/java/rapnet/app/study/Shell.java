package rapnet.app.study;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import rapnet.fault.EnvironmentException;

/** Command lines, and the programs that they start. */
final class Shell {
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  private Shell() {}

  /** Quotes a word for a shell, if it needs that. */
  static String quoted(String word) {
    return word.matches("[\\w./+:,=%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  static String line(List<String> words) {
    return words.stream().map(Shell::quoted).collect(joining(" "));
  }

  @SafeVarargs
  static List<String> join(List<String>... parts) {
    List<String> words = new ArrayList<>();
    for (List<String> part : parts) {
      words.addAll(part);
    }
    return words;
  }

  /** The program is looked for on that environment's PATH. It gets no input. */
  static ProcessBuilder builder(List<String> command, Map<String, String> environment) {
    String name = command.getFirst();
    Path program =
        Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator))
            .map(directory -> Path.of(directory, name).toAbsolutePath())
            .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
            .findFirst()
            .orElseThrow(() -> new EnvironmentException(name + " is not on the PATH; see --via"));
    ProcessBuilder builder =
        new ProcessBuilder(join(List.of(program.toString()), command.subList(1, command.size())));
    builder.environment().clear();
    builder.environment().putAll(environment);
    // A user's own view of the queue could hide a job, which would then be submitted again.
    builder.environment().keySet().removeIf(variable -> variable.startsWith("SQUEUE_"));
    return builder.redirectInput(new File("/dev/null"));
  }

  /** The standard output of a brief command, which must succeed. */
  static String output(List<String> command, Map<String, String> environment) {
    String name = command.getFirst();
    ProcessBuilder builder = builder(command, environment);
    List<Path> scratch = new ArrayList<>();
    try {
      scratch.add(Files.createTempFile("rapnet", ".out"));
      scratch.add(Files.createTempFile("rapnet", ".err"));
      builder.redirectOutput(scratch.getFirst().toFile()).redirectError(scratch.getLast().toFile());
      Process process = builder.start();
      if (!endsWithin(process, TIMEOUT)) {
        process.destroyForcibly();
        throw new EnvironmentException(name + " gave no answer in " + TIMEOUT.toSeconds() + " s");
      }
      if (process.exitValue() != 0) {
        throw new EnvironmentException(
            name + " failed: " + TextFiles.read(scratch.getLast()).orElse(""));
      }
      return TextFiles.read(scratch.getFirst()).orElse("");
    } catch (IOException failure) {
      throw TextFiles.fault("run", Path.of(name), failure);
    } finally {
      scratch.forEach(TextFiles::delete);
    }
  }

  static boolean endsWithin(Process process, Duration limit) {
    try {
      return process.waitFor(limit);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
