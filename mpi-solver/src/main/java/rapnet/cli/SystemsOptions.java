package rapnet.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rapnet.comm.SingleProcess;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.gallery.Family;
import rapnet.gallery.Patches;
import rapnet.io.GraphLaplacian;
import rapnet.io.MatrixFile;
import rapnet.io.MatrixFiles;
import rapnet.io.ReadOptions;
import rapnet.threads.Workers;
import rapnet.train.FamilySystems;
import rapnet.train.MixedSystems;
import rapnet.train.PatchSystems;
import rapnet.train.Systems;

/** The options that say what to train on: a family, or the user's own files. */
final class SystemsOptions {
  @Parameters(paramLabel = "MATRIX", description = "Train on patches of these files.")
  private List<Path> files = List.of();

  @Option(names = "--laplacian", description = "The files are graphs; use their Laplacians.")
  private boolean laplacian;

  @Option(
      names = "--family",
      paramLabel = "FAMILY",
      description = "Train on systems of this family; mixed draws from all, and from more kinds.")
  private @Nullable String family;

  @Option(
      names = "--systems",
      paramLabel = "KIND",
      description =
          "paper (default): the family's as the paper draws them; small: small members of it.")
  private FamilySystems.Draw draw = FamilySystems.Draw.PAPER;

  List<Path> files() {
    return files;
  }

  /** Collective. */
  Systems load(Job job) {
    if (files.isEmpty() == (family == null)) {
      throw new BadInputException("give either --family FAMILY or MATRIX files");
    }
    if (family != null) {
      if (laplacian) {
        throw new BadInputException("--laplacian is for files; a family is already a system");
      }
      return family.equalsIgnoreCase(MixedSystems.LABEL)
          ? new MixedSystems()
          : new FamilySystems(Family.named(family), draw);
    }
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put(
        "", files.stream().map(file -> quoted(file.toString())).collect(Collectors.joining(" ")));
    if (laplacian) {
      settings.put("laplacian", "");
    }
    return new PatchSystems(
        Together.get(job.comm(), () -> files.stream().map(file -> read(job, file)).toList()),
        settings);
  }

  private Patches read(Job job, Path file) {
    Workers workers = job.workers();
    MatrixFile loaded =
        MatrixFiles.load(new SingleProcess(), workers, file, ReadOptions.MATRIX_ALONE);
    loaded.notes().forEach(note -> job.say("note      %s: %s", file, note));
    DistributedMatrix matrix = loaded.matrix();
    return PatchSystems.prepare(
        workers, file.toString(), laplacian ? GraphLaplacian.of(workers, matrix) : matrix);
  }

  /** For a shell, since the model records its command. */
  private static String quoted(String word) {
    return word.matches("[\\w./][\\w./+-]*") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
