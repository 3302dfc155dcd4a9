package rapnet.bench.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rapnet.app.gallery.Family;
import rapnet.app.gallery.Problem;
import rapnet.fault.BadInputException;

/** The systems of the benchmark. */
final class Suite {
  /** Those of a million rows, which are also timed in a fresh JVM. */
  static final List<String> COLD = List.of("geometric2d", "poisson3d");

  /** Those on which the family's model is set up beside hypre with HMIS. */
  static final List<String> MODELLED = List.of("geometric2d", "geometric3d");

  /** The one whose time and memory are compared with those at a tenth of its rows. */
  static final String SCALED = "poisson3d";

  /** The generated systems that are neither meshes nor grids. */
  private static final List<String> GRAPHS = List.of("watts-strogatz", "temporal-ba", "social-hub");

  private static final List<String> PROBLEMS =
      Stream.of(Group.values()).flatMap(group -> group.problems().stream()).toList();
  private static final int QUICK_ROWS = 2000;
  private static final String EXTENSION = "\\.mtx(\\.gz)?$";

  private Suite() {}

  /** The generated systems, then the matrices in that folder, then the graphs below it. */
  static List<Source> of(boolean quick, @Nullable Path real) throws IOException {
    List<Source> sources = new ArrayList<>();
    for (String text : PROBLEMS) {
      sources.add(generated(Problem.parse(text).family().label(), text, quick));
    }
    if (real != null) {
      if (!Files.isDirectory(real)) {
        throw new BadInputException(real + ": --real needs a folder");
      }
      addFiles(real, false, sources);
      if (Files.isDirectory(real.resolve("graphs"))) {
        addFiles(real.resolve("graphs"), true, sources);
      }
      if (sources.size() == PROBLEMS.size()) {
        throw new BadInputException(real + ": it has no .mtx or .mtx.gz file");
      }
    }
    return sources;
  }

  static Source generated(String name, String problem, boolean quick) {
    Problem full = Problem.parse(problem);
    return new Source.Generated(name, quick ? new Problem(full.family(), QUICK_ROWS) : full);
  }

  /** Whether the system is generated on a mesh or a grid. */
  static boolean isMesh(Facts facts) {
    return facts.generated() && GRAPHS.stream().noneMatch(facts.stamp()::startsWith);
  }

  /** Of the system with that name. Every contender is told it. */
  static int blockSize(String name) {
    return Stream.of(Family.values())
        .filter(family -> family.label().equals(name))
        .mapToInt(Family::blockSize)
        .findFirst()
        .orElse(1);
  }

  static Source tenthOf(Source.Generated whole) {
    Problem problem = whole.problem();
    return new Source.Generated(
        whole.name() + "-tenth", new Problem(problem.family(), problem.rows() / 10));
  }

  private static void addFiles(Path folder, boolean graphs, List<Source> sources)
      throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        String whole = file.getFileName().toString();
        String name = whole.replaceFirst(EXTENSION, "");
        if (name.equals(whole) || whole.startsWith(".")) {
          continue;
        }
        if (sources.stream().anyMatch(other -> other.name().equals(name))) {
          throw new BadInputException(file + ": another system is already named " + name);
        }
        sources.add(new Source.Stored(name, file, graphs));
      }
    }
  }
}
