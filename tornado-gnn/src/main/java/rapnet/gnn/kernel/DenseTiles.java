package rapnet.gnn.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Register tiles of {@code out = base + in W} for a 64 x 64 layer: four rows by a few vectors. They
 * are written out in full, because the JIT keeps vectors in registers only while they are local
 * variables. The size is a constant that folds into the addresses, which makes the tiles half as
 * fast again. That is why {@link NarrowTiles} repeats one of them for another size.
 */
final class DenseTiles {
  static final int SIZE = 64;

  private static final VectorSpecies<Float> SPECIES = Dense.SPECIES;
  private static final int LANES = Dense.LANES;

  private DenseTiles() {}

  static void fourByFour(
      float[] weight,
      float[] base,
      int baseAt,
      int baseStride,
      float[] in,
      int inAt,
      float[] out,
      int outAt,
      int outStride) {
    for (int column = 0; column < SIZE; column += 4 * LANES) {
      int at = baseAt + column;
      FloatVector s00 = FloatVector.fromArray(SPECIES, base, at);
      FloatVector s01 = FloatVector.fromArray(SPECIES, base, at + LANES);
      FloatVector s02 = FloatVector.fromArray(SPECIES, base, at + 2 * LANES);
      FloatVector s03 = FloatVector.fromArray(SPECIES, base, at + 3 * LANES);
      FloatVector s10 = FloatVector.fromArray(SPECIES, base, at + baseStride);
      FloatVector s11 = FloatVector.fromArray(SPECIES, base, at + baseStride + LANES);
      FloatVector s12 = FloatVector.fromArray(SPECIES, base, at + baseStride + 2 * LANES);
      FloatVector s13 = FloatVector.fromArray(SPECIES, base, at + baseStride + 3 * LANES);
      FloatVector s20 = FloatVector.fromArray(SPECIES, base, at + 2 * baseStride);
      FloatVector s21 = FloatVector.fromArray(SPECIES, base, at + 2 * baseStride + LANES);
      FloatVector s22 = FloatVector.fromArray(SPECIES, base, at + 2 * baseStride + 2 * LANES);
      FloatVector s23 = FloatVector.fromArray(SPECIES, base, at + 2 * baseStride + 3 * LANES);
      FloatVector s30 = FloatVector.fromArray(SPECIES, base, at + 3 * baseStride);
      FloatVector s31 = FloatVector.fromArray(SPECIES, base, at + 3 * baseStride + LANES);
      FloatVector s32 = FloatVector.fromArray(SPECIES, base, at + 3 * baseStride + 2 * LANES);
      FloatVector s33 = FloatVector.fromArray(SPECIES, base, at + 3 * baseStride + 3 * LANES);
      for (int k = 0; k < SIZE; k++) {
        FloatVector w0 = FloatVector.fromArray(SPECIES, weight, k * SIZE + column);
        FloatVector w1 = FloatVector.fromArray(SPECIES, weight, k * SIZE + column + LANES);
        FloatVector w2 = FloatVector.fromArray(SPECIES, weight, k * SIZE + column + 2 * LANES);
        FloatVector w3 = FloatVector.fromArray(SPECIES, weight, k * SIZE + column + 3 * LANES);
        FloatVector x0 = FloatVector.broadcast(SPECIES, in[inAt + k]);
        s00 = x0.fma(w0, s00);
        s01 = x0.fma(w1, s01);
        s02 = x0.fma(w2, s02);
        s03 = x0.fma(w3, s03);
        FloatVector x1 = FloatVector.broadcast(SPECIES, in[inAt + SIZE + k]);
        s10 = x1.fma(w0, s10);
        s11 = x1.fma(w1, s11);
        s12 = x1.fma(w2, s12);
        s13 = x1.fma(w3, s13);
        FloatVector x2 = FloatVector.broadcast(SPECIES, in[inAt + 2 * SIZE + k]);
        s20 = x2.fma(w0, s20);
        s21 = x2.fma(w1, s21);
        s22 = x2.fma(w2, s22);
        s23 = x2.fma(w3, s23);
        FloatVector x3 = FloatVector.broadcast(SPECIES, in[inAt + 3 * SIZE + k]);
        s30 = x3.fma(w0, s30);
        s31 = x3.fma(w1, s31);
        s32 = x3.fma(w2, s32);
        s33 = x3.fma(w3, s33);
      }
      s00.intoArray(out, outAt + column);
      s01.intoArray(out, outAt + column + LANES);
      s02.intoArray(out, outAt + column + 2 * LANES);
      s03.intoArray(out, outAt + column + 3 * LANES);
      s10.intoArray(out, outAt + outStride + column);
      s11.intoArray(out, outAt + outStride + column + LANES);
      s12.intoArray(out, outAt + outStride + column + 2 * LANES);
      s13.intoArray(out, outAt + outStride + column + 3 * LANES);
      s20.intoArray(out, outAt + 2 * outStride + column);
      s21.intoArray(out, outAt + 2 * outStride + column + LANES);
      s22.intoArray(out, outAt + 2 * outStride + column + 2 * LANES);
      s23.intoArray(out, outAt + 2 * outStride + column + 3 * LANES);
      s30.intoArray(out, outAt + 3 * outStride + column);
      s31.intoArray(out, outAt + 3 * outStride + column + LANES);
      s32.intoArray(out, outAt + 3 * outStride + column + 2 * LANES);
      s33.intoArray(out, outAt + 3 * outStride + column + 3 * LANES);
    }
  }

  static void fourByTwo(
      float[] weight,
      float[] base,
      int baseAt,
      int baseStride,
      float[] in,
      int inAt,
      float[] out,
      int outAt,
      int outStride) {
    for (int column = 0; column < SIZE; column += 2 * LANES) {
      int at = baseAt + column;
      FloatVector s00 = FloatVector.fromArray(SPECIES, base, at);
      FloatVector s01 = FloatVector.fromArray(SPECIES, base, at + LANES);
      FloatVector s10 = FloatVector.fromArray(SPECIES, base, at + baseStride);
      FloatVector s11 = FloatVector.fromArray(SPECIES, base, at + baseStride + LANES);
      FloatVector s20 = FloatVector.fromArray(SPECIES, base, at + 2 * baseStride);
      FloatVector s21 = FloatVector.fromArray(SPECIES, base, at + 2 * baseStride + LANES);
      FloatVector s30 = FloatVector.fromArray(SPECIES, base, at + 3 * baseStride);
      FloatVector s31 = FloatVector.fromArray(SPECIES, base, at + 3 * baseStride + LANES);
      for (int k = 0; k < SIZE; k++) {
        FloatVector w0 = FloatVector.fromArray(SPECIES, weight, k * SIZE + column);
        FloatVector w1 = FloatVector.fromArray(SPECIES, weight, k * SIZE + column + LANES);
        FloatVector x0 = FloatVector.broadcast(SPECIES, in[inAt + k]);
        s00 = x0.fma(w0, s00);
        s01 = x0.fma(w1, s01);
        FloatVector x1 = FloatVector.broadcast(SPECIES, in[inAt + SIZE + k]);
        s10 = x1.fma(w0, s10);
        s11 = x1.fma(w1, s11);
        FloatVector x2 = FloatVector.broadcast(SPECIES, in[inAt + 2 * SIZE + k]);
        s20 = x2.fma(w0, s20);
        s21 = x2.fma(w1, s21);
        FloatVector x3 = FloatVector.broadcast(SPECIES, in[inAt + 3 * SIZE + k]);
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
}
