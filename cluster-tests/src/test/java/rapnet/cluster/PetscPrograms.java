package rapnet.cluster;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** PETSc programs that know nothing of RAPNet, each compiled once for all tests of a run. */
final class PetscPrograms {
  private static final Map<Path, Path> BUILT = new HashMap<>();
  private static final Path DIRECTORY = Cluster.ROOT.resolve("cluster-tests/target/petsc");

  private PetscPrograms() {}

  /** Skips the calling test without PETSc or the tools that build the plug-in. */
  static void assumeInstalled() {
    NativePrefix.assumeInstalled("cmake", "make", "mpicc", "pkg-config");
    assumeTrue(
        Cluster.alone().program("pkg-config", "--exists", "petsc").status() == 0,
        "PETSc is not installed (apt install petsc-dev)");
  }

  /** One of PETSc's own KSP tutorials, unchanged. Skips the calling test without them. */
  static Path tutorial(String name) {
    return build(tutorials().resolve(name + ".c"));
  }

  /** The same for a tutorial of the nonlinear solvers. */
  static Path newtonTutorial(String name) {
    return build(tutorials().resolve("../../../snes/tutorials/" + name + ".c").normalize());
  }

  private static Path tutorials() {
    Finished found =
        Cluster.alone()
            .program("bash", "-c", "source cluster-tests/src/main/sh/tutorials.sh; find_tutorials");
    assumeTrue(found.status() == 0, "PETSc's tutorials are not installed (libpetsc*-dev-examples)");
    return Path.of(found.stdout().strip());
  }

  static synchronized Path build(Path source) {
    assumeInstalled();
    return BUILT.computeIfAbsent(source, PetscPrograms::compile);
  }

  private static Path compile(Path source) {
    Path program = DIRECTORY.resolve(source.getFileName().toString().replace(".c", ""));
    Cluster.alone()
        .program(
            "sh",
            "-ec",
            "mkdir -p \"${0%/*}\"; mpicc -w -o \"$0\" \"$1\" $(pkg-config --cflags --libs petsc)"
                + " -lm",
            program,
            source)
        .cleanOutput();
    return program;
  }
}
