package rapnet.app.gallery.fem;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** Runs the mesh generator as a program of its own. */
public record Gmsh(String program) {
  /** The one on the search path. */
  public static final Gmsh INSTALLED = new Gmsh("gmsh");

  private static final String SURFACE = "surface.msh";
  private static final String NO_VOLUME = "Delete { Volume{:}; }\n";
  private static final String FILL_BY_HXT =
      """
      Merge "%s";
      Surface Loop(1) = Surface{:};
      Volume(1) = {1};
      Physical Volume(1) = {1};
      Mesh.Algorithm3D = 10;
      """
          .formatted(SURFACE);
  private static final String FILL_BY_DELAUNAY =
      """
      Physical Volume(1) = Volume{:};
      Mesh.Algorithm3D = 1;
      """;

  /** Throws with the remedy if Gmsh does not run. */
  public String version() {
    Run run = run(new ProcessBuilder(program, "-version"));
    if (run.status() != 0 || run.lines().isEmpty()) {
      throw new EnvironmentException("Gmsh does not run: " + run.complaint());
    }
    return run.lines().getLast().strip();
  }

  /** Leaves the mesh in {@code output}, and other files beside it. A failure may leave a stub. */
  Mesh mesh(Domain domain, double size, Path output) throws IOException {
    String settings =
        """
          Mesh.MeshSizeMin = %1$s;
          Mesh.MeshSizeMax = %1$s;
          Mesh.MeshSizeFromPoints = 0;
          Mesh.RandomSeed = 1;
          """
            .formatted(size);
    // HXT orders the surface's nodes by their addresses. Those are shuffled anew in each process
    // that builds the geometry, but not in one that only reads a finished surface.
    Run run =
        runScript(domain.script() + settings + NO_VOLUME, "-2", output.resolveSibling(SURFACE));
    if (!run.failed()) {
      run = runScript(settings + FILL_BY_HXT, "-3", output);
    }
    // Four times as slow, but it also fills a domain that has fallen into pieces.
    if (run.failed()) {
      run = runScript(domain.script() + settings + FILL_BY_DELAUNAY, "-3", output);
    }
    if (run.failed()) {
      throw new EnvironmentException("Gmsh could not mesh the domain: " + run.complaint());
    }
    try {
      return MshReader.read(output);
    } catch (BadInputException stub) {
      throw new EnvironmentException("Gmsh wrote no usable mesh: " + stub.getMessage(), stub);
    }
  }

  /** Gmsh is shown short, fixed names only, since longer ones would shift those addresses. */
  private Run runScript(String script, String dimension, Path output) throws IOException {
    Path source = Files.writeString(output.resolveSibling("domain.geo"), script).toAbsolutePath();
    ProcessBuilder command = new ProcessBuilder(program, "domain.geo", dimension);
    command.command().addAll(List.of("-nt", "1", "-v", "2", "-bin", "-format", "msh41"));
    command.command().addAll(List.of("-o", String.valueOf(output.getFileName())));
    command.directory(source.toFile().getParentFile());
    // Options that the user saved from Gmsh's window would change the mesh.
    command.environment().put("GMSH_HOME", ".");
    command.environment().put("OMP_NUM_THREADS", "1");
    return run(command);
  }

  private static Run run(ProcessBuilder command) {
    Process process;
    try {
      process = command.redirectErrorStream(true).start();
    } catch (IOException missing) {
      throw new EnvironmentException(
          "Gmsh was not found: install it (apt install gmsh) or add it to PATH", missing);
    }
    Thread stopper = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(stopper);
    try (InputStream said = process.getInputStream()) {
      process.getOutputStream().close();
      List<String> lines = new String(said.readAllBytes(), UTF_8).strip().lines().toList();
      return new Run(process.onExit().join().exitValue(), lines);
    } catch (IOException lost) {
      throw new EnvironmentException("Gmsh's output was lost: " + lost.getMessage(), lost);
    } finally {
      process.destroyForcibly();
      release(stopper);
    }
  }

  private static void release(Thread stopper) {
    try {
      Runtime.getRuntime().removeShutdownHook(stopper);
    } catch (IllegalStateException ending) {
      throw new EnvironmentException("Gmsh was stopped, because the program is ending", ending);
    }
  }

  private record Run(int status, List<String> lines) {
    boolean failed() {
      return status != 0 || firstError().isPresent();
    }

    String complaint() {
      return firstError()
          .orElse("exit status " + status + (lines.isEmpty() ? "" : ", " + lines.getLast()));
    }

    private Optional<String> firstError() {
      return lines.stream()
          .filter(line -> line.startsWith("Error"))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst();
    }
  }
}
