package rapnet.app.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rapnet.app.gallery.RightSides;
import rapnet.app.io.MatrixFile;
import rapnet.app.io.VectorFiles;

/** The option that names the right-hand side. */
final class RightSideOption {
  private static final String USUAL = "manufactured";

  @Option(
      names = "--rhs",
      paramLabel = "B",
      description =
          "A file, ones, random[:K] or manufactured[:K] (default: the file's or the problem's own, else manufactured).")
  private @Nullable String given;

  /** Before any file is read; a file counts as one column. Refuses a malformed count. */
  int expectedColumns() {
    return generated().map(RightSides::columns).orElse(1);
  }

  /** Otherwise the one stored with the matrix is wanted. */
  boolean isGiven() {
    return given != null;
  }

  @Nullable Path file() {
    return given == null || generated().isPresent() ? null : Path.of(given);
  }

  /** Collective. */
  double[][] load(Job job, MatrixFile loaded, long seed) {
    Path file = file();
    if (file != null) {
      return VectorFiles.read(loaded, file);
    }
    if (given == null && loaded.rightSide().isPresent()) {
      job.say(
          "note      the right-hand side is %s",
          loaded.format().equals(GenerateCommand.FORMAT)
              ? "the problem's own load"
              : "the one stored with the matrix");
      return loaded.rightSide().get();
    }
    return generated().orElseThrow().generate(job.workers(), loaded.matrix(), seed);
  }

  private Optional<RightSides> generated() {
    return RightSides.parse(given == null ? USUAL : given);
  }
}
