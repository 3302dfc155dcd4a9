package rapnet.app.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rapnet.analysis.RigidBodyModes;
import rapnet.app.io.CoordinateFiles;
import rapnet.app.io.VectorFiles;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.solve.KnownModes;

/** The options that give a vector PDE's near-null vectors. */
final class NearNullOptions {
  @Option(
      names = "--near-null",
      paramLabel = "FILE",
      description = "Near-null vectors, one a column, such as the rigid-body modes.")
  private @Nullable Path vectors;

  @Option(
      names = "--coordinates",
      paramLabel = "FILE",
      description = "The nodes' positions, one a row; their rigid-body modes are used.")
  private @Nullable Path coordinates;

  /** The file that will be read, if any. Fails if both were given. */
  @Nullable Path file() {
    if (vectors != null && coordinates != null) {
      throw new BadInputException("give --near-null or --coordinates, not both");
    }
    return vectors == null ? coordinates : vectors;
  }

  /** Collective. */
  KnownModes read(RowLayout rows, int blockSize) {
    if (coordinates == null) {
      return vectors == null
          ? KnownModes.NONE
          : KnownModes.NONE.withNearNull(blockSize, VectorFiles.read(rows, vectors));
    }
    CoordinateFiles.Coordinates nodes = CoordinateFiles.read(rows, coordinates);
    if (blockSize != 1 && blockSize != nodes.dimensions()) {
      throw new BadInputException(
          "%s: it has %d coordinates for each node, but --block-size is %d"
              .formatted(coordinates, nodes.dimensions(), blockSize));
    }
    return KnownModes.NONE.withNearNull(
        nodes.dimensions(), RigidBodyModes.of(rows, nodes.dimensions(), nodes.byRow()));
  }
}
