package rapnet.app.gallery.fem;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/**
 * Meshes a domain once for each size, and keeps the file. A file gets its name only when it has
 * been read back whole, so processes that race do the same work twice, and no harm.
 */
record MeshCache(Gmsh gmsh, Path directory) {
  // Raise this when a domain and a size come to mean another mesh.
  private static final int EDITION = 2;
  private static final double TOLERANCE = 0.1;
  private static final int MOST_ATTEMPTS = 4;
  private static final Map<Path, Object> LOCKS = new ConcurrentHashMap<>();

  static MeshCache usual() {
    String fallback = System.getProperty("user.home") + "/.cache/rapnet";
    return new MeshCache(
        Gmsh.INSTALLED, Path.of(System.getProperty("rapnet.cache", fallback), "meshes"));
  }

  /** With about so many nodes. */
  Mesh mesh(Domain domain, long nodes) {
    UUID shape = UUID.nameUUIDFromBytes((EDITION + domain.script()).getBytes(UTF_8));
    Path file = directory.resolve(nodes + "-" + shape + ".msh");
    synchronized (LOCKS.computeIfAbsent(file, _ -> new Object())) {
      return stored(file).orElseGet(() -> make(domain, nodes, file));
    }
  }

  /** A damaged file counts as none, and is replaced. */
  private static Optional<Mesh> stored(Path file) {
    try {
      return Optional.of(MshReader.read(file));
    } catch (BadInputException absentOrDamaged) {
      return Optional.empty();
    }
  }

  private Mesh make(Domain domain, long nodes, Path file) {
    try {
      Path scratch = Files.createTempDirectory(Files.createDirectories(directory), "draft");
      try {
        Path draft = scratch.resolve("draft.msh");
        Mesh mesh = meshToSize(domain, nodes, draft);
        Files.move(draft, file, ATOMIC_MOVE);
        return mesh;
      } finally {
        remove(scratch);
      }
    } catch (IOException failure) {
      throw new EnvironmentException(
          "meshes cannot be kept in %s (%s): RAPNET_CACHE must be a directory that can be written"
              .formatted(directory, failure.getMessage()),
          failure);
    }
  }

  /** The first size nearly always does; coarse meshes are harder to predict, but cheap. */
  private Mesh meshToSize(Domain domain, long nodes, Path draft) throws IOException {
    NodeCount count = NodeCount.of(domain);
    double aim = (double) nodes;
    for (int attempt = 1; ; attempt++) {
      Mesh mesh = gmsh.mesh(domain, count.sizeFor(aim), draft);
      double ratio = mesh.nodes() / (double) nodes;
      if (Math.abs(ratio - 1) <= TOLERANCE || attempt == MOST_ATTEMPTS) {
        return mesh;
      }
      // The count jumps with the size, so full corrections could leap to and fro over the target.
      aim /= 1 + (ratio - 1) / attempt;
    }
  }

  private static void remove(Path scratch) throws IOException {
    try (Stream<Path> files = Files.list(scratch)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(scratch);
  }
}
