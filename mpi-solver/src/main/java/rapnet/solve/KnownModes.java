package rapnet.solve;

import static rapnet.config.Settings.BLOCK_SIZE;

import java.util.OptionalInt;
import rapnet.config.Settings;

/**
 * What the caller knows of a matrix beyond its entries. Vectors are by number and owned row, and
 * are not copied.
 *
 * @param blockSize how many consecutive rows are one node; if empty, the settings say
 * @param nearNull the vectors that the matrix nearly maps to zero. Without any, a block size brings
 *     one constant for each unknown of a node
 */
public record KnownModes(double[][] nullVectors, OptionalInt blockSize, double[][] nearNull) {
  public static final KnownModes NONE =
      new KnownModes(new double[0][], OptionalInt.empty(), new double[0][]);

  public KnownModes withNullVectors(double[][] vectors) {
    return new KnownModes(vectors, blockSize, nearNull);
  }

  public KnownModes withNearNull(int size, double[][] vectors) {
    return new KnownModes(nullVectors, OptionalInt.of(size), vectors);
  }

  int blockSize(Settings settings) {
    return blockSize.orElse(settings.get(BLOCK_SIZE));
  }

  /** Whether they are those of a vector PDE. */
  boolean haveNodes(Settings settings) {
    return blockSize(settings) > 1 || nearNull.length > 0;
  }
}
