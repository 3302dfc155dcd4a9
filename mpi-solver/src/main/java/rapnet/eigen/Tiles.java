package rapnet.eigen;

import java.util.concurrent.atomic.AtomicBoolean;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import rapnet.backend.Backend;
import rapnet.platform.WarmUp;

/**
 * Dense products on rows of 16 numbers. A register tile is four rows by two vectors: eight sums
 * keep two FMA units busy, and fit in 16 registers with their operands. The tiles are written out,
 * because the JIT keeps only local vectors in registers, and only constant strides in addresses.
 */
final class Tiles {
  static final int WIDTH = Backend.BLOCK_COLUMNS;
  static final int SQUARE = WIDTH * WIDTH;

  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > WIDTH / 2
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int WARM_UP_CALLS = 30_000;
  private static final AtomicBoolean WARMED = new AtomicBoolean();

  private Tiles() {}

  /** Has the JIT compile the tiles in the background, by many short calls. */
  static void warmUp() {
    if (!WARMED.getAndSet(true)) {
      WarmUp.start(Tiles::exercise);
    }
  }

  /** Adds {@code left' right}, over the entries from {@code from} up to {@code to}, to a square. */
  static void addGram(double[] left, double[] right, int from, int to, double[] sums, int sumsAt) {
    for (int i = 0; i < WIDTH; i += 4) {
      for (int j = 0; j < WIDTH; j += 2 * LANES) {
        gramTile(left, from + i, right, from + j, to - from, sums, sumsAt + i * WIDTH + j);
      }
    }
  }

  /** Adds those entries of {@code in}, times a square of factors, to {@code out}. */
  static void addProduct(
      double[] in, int from, int to, double[] factors, int factorsAt, double[] out, int outAt) {
    for (int at = from; at < to; at += 4 * WIDTH) {
      for (int j = 0; j < WIDTH; j += 2 * LANES) {
        productTile(in, at, factors, factorsAt + j, out, outAt + at - from + j);
      }
    }
  }

  /** Adds a multiple of one row to another. */
  static void addRow(double factor, double[] in, int inAt, double[] out, int outAt) {
    for (int j = 0; j < WIDTH; j += LANES) {
      DoubleVector.fromArray(SPECIES, in, inAt + j)
          .mul(factor)
          .add(DoubleVector.fromArray(SPECIES, out, outAt + j))
          .intoArray(out, outAt + j);
    }
  }

  private static void gramTile(
      double[] left,
      int leftAt,
      double[] right,
      int rightAt,
      int length,
      double[] sums,
      int sumsAt) {
    DoubleVector s00 = DoubleVector.fromArray(SPECIES, sums, sumsAt);
    DoubleVector s01 = DoubleVector.fromArray(SPECIES, sums, sumsAt + LANES);
    DoubleVector s10 = DoubleVector.fromArray(SPECIES, sums, sumsAt + WIDTH);
    DoubleVector s11 = DoubleVector.fromArray(SPECIES, sums, sumsAt + WIDTH + LANES);
    DoubleVector s20 = DoubleVector.fromArray(SPECIES, sums, sumsAt + 2 * WIDTH);
    DoubleVector s21 = DoubleVector.fromArray(SPECIES, sums, sumsAt + 2 * WIDTH + LANES);
    DoubleVector s30 = DoubleVector.fromArray(SPECIES, sums, sumsAt + 3 * WIDTH);
    DoubleVector s31 = DoubleVector.fromArray(SPECIES, sums, sumsAt + 3 * WIDTH + LANES);
    for (int at = 0; at < length; at += WIDTH) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, right, rightAt + at);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, right, rightAt + at + LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, left[leftAt + at]);
      s00 = a0.fma(b0, s00);
      s01 = a0.fma(b1, s01);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, left[leftAt + at + 1]);
      s10 = a1.fma(b0, s10);
      s11 = a1.fma(b1, s11);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, left[leftAt + at + 2]);
      s20 = a2.fma(b0, s20);
      s21 = a2.fma(b1, s21);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, left[leftAt + at + 3]);
      s30 = a3.fma(b0, s30);
      s31 = a3.fma(b1, s31);
    }
    s00.intoArray(sums, sumsAt);
    s01.intoArray(sums, sumsAt + LANES);
    s10.intoArray(sums, sumsAt + WIDTH);
    s11.intoArray(sums, sumsAt + WIDTH + LANES);
    s20.intoArray(sums, sumsAt + 2 * WIDTH);
    s21.intoArray(sums, sumsAt + 2 * WIDTH + LANES);
    s30.intoArray(sums, sumsAt + 3 * WIDTH);
    s31.intoArray(sums, sumsAt + 3 * WIDTH + LANES);
  }

  private static void productTile(
      double[] in, int inAt, double[] factors, int factorsAt, double[] out, int outAt) {
    DoubleVector s00 = DoubleVector.fromArray(SPECIES, out, outAt);
    DoubleVector s01 = DoubleVector.fromArray(SPECIES, out, outAt + LANES);
    DoubleVector s10 = DoubleVector.fromArray(SPECIES, out, outAt + WIDTH);
    DoubleVector s11 = DoubleVector.fromArray(SPECIES, out, outAt + WIDTH + LANES);
    DoubleVector s20 = DoubleVector.fromArray(SPECIES, out, outAt + 2 * WIDTH);
    DoubleVector s21 = DoubleVector.fromArray(SPECIES, out, outAt + 2 * WIDTH + LANES);
    DoubleVector s30 = DoubleVector.fromArray(SPECIES, out, outAt + 3 * WIDTH);
    DoubleVector s31 = DoubleVector.fromArray(SPECIES, out, outAt + 3 * WIDTH + LANES);
    for (int k = 0; k < WIDTH; k++) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, factors, factorsAt + k * WIDTH);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, factors, factorsAt + k * WIDTH + LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, in[inAt + k]);
      s00 = a0.fma(b0, s00);
      s01 = a0.fma(b1, s01);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, in[inAt + k + WIDTH]);
      s10 = a1.fma(b0, s10);
      s11 = a1.fma(b1, s11);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, in[inAt + k + 2 * WIDTH]);
      s20 = a2.fma(b0, s20);
      s21 = a2.fma(b1, s21);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, in[inAt + k + 3 * WIDTH]);
      s30 = a3.fma(b0, s30);
      s31 = a3.fma(b1, s31);
    }
    s00.intoArray(out, outAt);
    s01.intoArray(out, outAt + LANES);
    s10.intoArray(out, outAt + WIDTH);
    s11.intoArray(out, outAt + WIDTH + LANES);
    s20.intoArray(out, outAt + 2 * WIDTH);
    s21.intoArray(out, outAt + 2 * WIDTH + LANES);
    s30.intoArray(out, outAt + 3 * WIDTH);
    s31.intoArray(out, outAt + 3 * WIDTH + LANES);
  }

  private static void exercise() {
    double[] in = new double[SQUARE];
    double[] out = new double[SQUARE];
    for (int call = 0; call < WARM_UP_CALLS; call++) {
      gramTile(in, 0, in, 0, SQUARE, out, 0);
      productTile(in, 0, in, 0, out, 0);
      addRow(1, in, 0, out, 0);
    }
  }
}
