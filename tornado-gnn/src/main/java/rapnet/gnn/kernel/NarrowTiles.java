package rapnet.gnn.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import rapnet.gnn.Linear;

/**
 * Register tiles of {@code out = base + in W} for a layer of 16 outputs and any number of inputs.
 * They are written out in full for the same reason as {@link DenseTiles}.
 */
final class NarrowTiles {
  static final int OUTPUTS = 16;

  private static final VectorSpecies<Float> SPECIES = Dense.SPECIES;
  private static final int LANES = Dense.LANES;

  private NarrowTiles() {}

  /** Four rows by two vectors, for vectors of up to eight lanes. */
  static void fourByTwo(
      Linear layer,
      float[] base,
      int baseAt,
      int baseStride,
      float[] in,
      int inAt,
      float[] out,
      int outAt,
      int outStride) {
    float[] weight = layer.weight();
    int inputs = layer.inputs();
    for (int column = 0; column < OUTPUTS; column += 2 * LANES) {
      int at = baseAt + column;
      FloatVector s00 = FloatVector.fromArray(SPECIES, base, at);
      FloatVector s01 = FloatVector.fromArray(SPECIES, base, at + LANES);
      FloatVector s10 = FloatVector.fromArray(SPECIES, base, at + baseStride);
      FloatVector s11 = FloatVector.fromArray(SPECIES, base, at + baseStride + LANES);
      FloatVector s20 = FloatVector.fromArray(SPECIES, base, at + 2 * baseStride);
      FloatVector s21 = FloatVector.fromArray(SPECIES, base, at + 2 * baseStride + LANES);
      FloatVector s30 = FloatVector.fromArray(SPECIES, base, at + 3 * baseStride);
      FloatVector s31 = FloatVector.fromArray(SPECIES, base, at + 3 * baseStride + LANES);
      for (int k = 0; k < inputs; k++) {
        FloatVector w0 = FloatVector.fromArray(SPECIES, weight, k * OUTPUTS + column);
        FloatVector w1 = FloatVector.fromArray(SPECIES, weight, k * OUTPUTS + column + LANES);
        FloatVector x0 = FloatVector.broadcast(SPECIES, in[inAt + k]);
        s00 = x0.fma(w0, s00);
        s01 = x0.fma(w1, s01);
        FloatVector x1 = FloatVector.broadcast(SPECIES, in[inAt + inputs + k]);
        s10 = x1.fma(w0, s10);
        s11 = x1.fma(w1, s11);
        FloatVector x2 = FloatVector.broadcast(SPECIES, in[inAt + 2 * inputs + k]);
        s20 = x2.fma(w0, s20);
        s21 = x2.fma(w1, s21);
        FloatVector x3 = FloatVector.broadcast(SPECIES, in[inAt + 3 * inputs + k]);
        s30 = x3.fma(w0, s30);
        s31 = x3.fma(w1, s31);
      }
      s00.intoArray(out, outAt + column);
      s01.intoArray(out, outAt + column + LANES);
      s10.intoArray(out, outAt + outStride + column);
      s11.intoArray(out, outAt + outStride + column + LANES);
      s20.intoArray(out, outAt + 2 * outStride + column);
      s21.intoArray(out, outAt + 2 * outStride + column + LANES);
      s30.intoArray(out, outAt + 3 * outStride + column);
      s31.intoArray(out, outAt + 3 * outStride + column + LANES);
    }
  }

  /** Four rows by one vector, for vectors that hold a whole row. */
  static void fourByOne(
      Linear layer,
      float[] base,
      int baseAt,
      int baseStride,
      float[] in,
      int inAt,
      float[] out,
      int outAt,
      int outStride) {
    float[] weight = layer.weight();
    int inputs = layer.inputs();
    for (int column = 0; column < OUTPUTS; column += LANES) {
      int at = baseAt + column;
      FloatVector s0 = FloatVector.fromArray(SPECIES, base, at);
      FloatVector s1 = FloatVector.fromArray(SPECIES, base, at + baseStride);
      FloatVector s2 = FloatVector.fromArray(SPECIES, base, at + 2 * baseStride);
      FloatVector s3 = FloatVector.fromArray(SPECIES, base, at + 3 * baseStride);
      for (int k = 0; k < inputs; k++) {
        FloatVector w = FloatVector.fromArray(SPECIES, weight, k * OUTPUTS + column);
        s0 = FloatVector.broadcast(SPECIES, in[inAt + k]).fma(w, s0);
        s1 = FloatVector.broadcast(SPECIES, in[inAt + inputs + k]).fma(w, s1);
        s2 = FloatVector.broadcast(SPECIES, in[inAt + 2 * inputs + k]).fma(w, s2);
        s3 = FloatVector.broadcast(SPECIES, in[inAt + 3 * inputs + k]).fma(w, s3);
      }
      s0.intoArray(out, outAt + column);
      s1.intoArray(out, outAt + outStride + column);
      s2.intoArray(out, outAt + 2 * outStride + column);
      s3.intoArray(out, outAt + 3 * outStride + column);
    }
  }
}
