package rapnet.gnn.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import rapnet.gnn.Linear;

/**
 * Products of tall, thin matrices. Every output is summed in the same order whichever tile holds
 * it, so a row's result does not depend on its place, and hence not on the partition.
 */
public final class Dense {
  /** The widest vectors, up to the 16 lanes that the width of every state is a multiple of. */
  public static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > 16
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  static final int LANES = SPECIES.length();

  // A tile with sixteen accumulators needs the 32 registers that come with 512-bit vectors.
  private static final boolean WIDE_TILES = LANES == 16;

  private Dense() {}

  /** Maps {@code rows} rows, from row {@code inRow} of {@code in} to {@code outRow} of out. */
  public static void apply(Linear layer, float[] in, int inRow, float[] out, int outRow, int rows) {
    int width = layer.outputs();
    if (width == 1) {
      project(layer, in, inRow, out, outRow, rows);
    } else {
      multiply(layer, false, in, inRow, out, outRow * width, width, rows);
    }
  }

  /** As {@link #apply}, into the first or the second half of rows that are twice as wide. */
  public static void applyToHalf(
      Linear layer, int half, float[] in, int inRow, float[] out, int outRow, int rows) {
    int width = layer.outputs();
    multiply(layer, false, in, inRow, out, (2 * outRow + half) * width, 2 * width, rows);
  }

  /** As {@link #apply}, but adds to the output and leaves the bias out. */
  public static void add(Linear layer, float[] in, int inRow, float[] out, int outRow, int rows) {
    multiply(layer, true, in, inRow, out, outRow * layer.outputs(), layer.outputs(), rows);
  }

  private static void multiply(
      Linear layer,
      boolean adds,
      float[] in,
      int inRow,
      float[] out,
      int firstOut,
      int outStride,
      int rows) {
    float[] base = adds ? out : layer.bias();
    int baseStride = adds ? outStride : 0;
    boolean tiled = layer.inputs() == DenseTiles.SIZE && layer.outputs() == DenseTiles.SIZE;
    boolean narrow = layer.outputs() == NarrowTiles.OUTPUTS;
    for (int row = 0; row < rows; ) {
      int inAt = (inRow + row) * layer.inputs();
      int outAt = firstOut + row * outStride;
      int baseAt = adds ? outAt : 0;
      if (!(tiled || narrow) || row + 4 > rows) {
        oneRow(layer, base, baseAt, in, inAt, out, outAt);
        row++;
      } else if (narrow && WIDE_TILES) {
        NarrowTiles.fourByOne(layer, base, baseAt, baseStride, in, inAt, out, outAt, outStride);
        row += 4;
      } else if (narrow) {
        NarrowTiles.fourByTwo(layer, base, baseAt, baseStride, in, inAt, out, outAt, outStride);
        row += 4;
      } else if (WIDE_TILES) {
        DenseTiles.fourByFour(
            layer.weight(), base, baseAt, baseStride, in, inAt, out, outAt, outStride);
        row += 4;
      } else {
        DenseTiles.fourByTwo(
            layer.weight(), base, baseAt, baseStride, in, inAt, out, outAt, outStride);
        row += 4;
      }
    }
  }

  private static void oneRow(
      Linear layer, float[] base, int baseAt, float[] in, int inAt, float[] out, int outAt) {
    int width = layer.outputs();
    float[] weight = layer.weight();
    int column = 0;
    for (; column + LANES <= width; column += LANES) {
      FloatVector sum = FloatVector.fromArray(SPECIES, base, baseAt + column);
      for (int k = 0; k < layer.inputs(); k++) {
        FloatVector factor = FloatVector.broadcast(SPECIES, in[inAt + k]);
        sum = factor.fma(FloatVector.fromArray(SPECIES, weight, k * width + column), sum);
      }
      sum.intoArray(out, outAt + column);
    }
    for (; column < width; column++) {
      float sum = base[baseAt + column];
      for (int k = 0; k < layer.inputs(); k++) {
        sum = Math.fma(in[inAt + k], weight[k * width + column], sum);
      }
      out[outAt + column] = sum;
    }
  }

  /**
   * Applies a layer with one output. It adds the lanes in a fixed order, because {@code
   * reduceLanes} rounds differently once it is compiled.
   */
  private static void project(
      Linear layer, float[] in, int inRow, float[] out, int outRow, int rows) {
    int depth = layer.inputs();
    float[] weight = layer.weight();
    float[] lanes = new float[LANES];
    for (int row = 0; row < rows; row++) {
      FloatVector sum = FloatVector.zero(SPECIES);
      for (int k = 0; k < depth; k += LANES) {
        FloatVector input = FloatVector.fromArray(SPECIES, in, (inRow + row) * depth + k);
        sum = input.fma(FloatVector.fromArray(SPECIES, weight, k), sum);
      }
      sum.intoArray(lanes, 0);
      float total = layer.bias()[0];
      for (int lane = 0; lane < LANES; lane += 2) {
        total += lanes[lane] + lanes[lane + 1];
      }
      out[outRow + row] = total;
    }
  }
}
