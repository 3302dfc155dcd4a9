package rapnet.app.cli;

import java.nio.file.Path;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import picocli.CommandLine.Option;
import rapnet.app.io.GraphLaplacian;
import rapnet.app.io.MatrixFile;
import rapnet.app.io.MatrixFiles;
import rapnet.app.io.ReadOptions;
import rapnet.fault.BadInputException;

/** The options that say how a graph's file is meant. */
final class GraphOptions {
  @Option(names = "--laplacian", description = "The file is a graph; use its Laplacian.")
  private boolean laplacian;

  @Option(names = "--undirected", description = "Mirror every edge that is listed one way only.")
  private boolean undirected;

  @Option(names = "--directed", description = "Take an edge list exactly as it is listed.")
  private boolean directed;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "auto, edges or metis; for the rare graph file whose content fits both.")
  private String format = "auto";

  /** Collective. */
  MatrixFile load(Job job, Path file, boolean wantsRightSide, DoubleConsumer progress) {
    ReadOptions options =
        new ReadOptions(graph(), direction(), wantsRightSide && !laplacian, progress);
    MatrixFile read = MatrixFiles.load(job.comm(), job.workers(), file, options);
    return laplacian ? read.with(GraphLaplacian.of(job.workers(), read.matrix())) : read;
  }

  void refuseWithoutFile() {
    if (laplacian) {
      throw new BadInputException(
          "--laplacian is for files; a generated problem is already a system");
    }
    if (graph() != ReadOptions.Graph.BY_CONTENT
        || direction() != ReadOptions.Direction.BY_CONTENT) {
      throw new BadInputException(
          "--directed, --undirected and --format are for files, not for a generated problem");
    }
  }

  private ReadOptions.Graph graph() {
    return switch (format.toLowerCase(Locale.ROOT)) {
      case "auto" -> ReadOptions.Graph.BY_CONTENT;
      case "edges" -> ReadOptions.Graph.EDGES;
      case "metis" -> ReadOptions.Graph.METIS;
      default ->
          throw new BadInputException(
              "--format must be auto, edges or metis, not '"
                  + format
                  + "'; other formats are recognised by their content");
    };
  }

  private ReadOptions.Direction direction() {
    if (directed && undirected) {
      throw new BadInputException("give --directed or --undirected, not both");
    }
    if (directed) {
      return ReadOptions.Direction.DIRECTED;
    }
    return undirected ? ReadOptions.Direction.UNDIRECTED : ReadOptions.Direction.BY_CONTENT;
  }
}
