package rapnet.precond.direct;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Kernels on panels: {@link #HEIGHT} rows that are stored column after column, so that each SIMD
 * lane handles one row. Column {@code k} of a panel begins at {@code origin + HEIGHT k}. The vector
 * calls are spelled out, because a helper that the JIT did not inline would box its vector.
 */
final class Panels {
  static final int HEIGHT = 8;

  /** The columns that a kernel holds in registers. */
  static final int GROUP = 4;

  // Two vectors for each column give eight independent sums, enough to keep the FMA units busy.
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > HEIGHT / 2
          ? DoubleVector.SPECIES_256
          : DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private Panels() {}

  /**
   * Subtracts from each column of a group the columns before it, weighted by one of the four rows
   * of the factor that begin at {@code rows}.
   */
  static void pull(double[] panel, int origin, double[] factor, int rows, int from, int group) {
    for (int lane = origin; lane < origin + HEIGHT; lane += 2 * LANES) {
      DoubleVector low0 = DoubleVector.zero(SPECIES);
      DoubleVector high0 = low0;
      DoubleVector low1 = low0;
      DoubleVector high1 = low0;
      DoubleVector low2 = low0;
      DoubleVector high2 = low0;
      DoubleVector low3 = low0;
      DoubleVector high3 = low0;
      for (int k = from * HEIGHT; k < group * HEIGHT; k += HEIGHT) {
        DoubleVector low = DoubleVector.fromArray(SPECIES, panel, lane + k);
        DoubleVector high = DoubleVector.fromArray(SPECIES, panel, lane + k + LANES);
        DoubleVector weight = DoubleVector.broadcast(SPECIES, factor[rows + k]);
        low0 = low.fma(weight, low0);
        high0 = high.fma(weight, high0);
        weight = DoubleVector.broadcast(SPECIES, factor[rows + k + 1]);
        low1 = low.fma(weight, low1);
        high1 = high.fma(weight, high1);
        weight = DoubleVector.broadcast(SPECIES, factor[rows + k + 2]);
        low2 = low.fma(weight, low2);
        high2 = high.fma(weight, high2);
        weight = DoubleVector.broadcast(SPECIES, factor[rows + k + 3]);
        low3 = low.fma(weight, low3);
        high3 = high.fma(weight, high3);
      }
      int at = lane + group * HEIGHT;
      DoubleVector.fromArray(SPECIES, panel, at).sub(low0).intoArray(panel, at);
      DoubleVector.fromArray(SPECIES, panel, at + LANES).sub(high0).intoArray(panel, at + LANES);
      at += HEIGHT;
      DoubleVector.fromArray(SPECIES, panel, at).sub(low1).intoArray(panel, at);
      DoubleVector.fromArray(SPECIES, panel, at + LANES).sub(high1).intoArray(panel, at + LANES);
      at += HEIGHT;
      DoubleVector.fromArray(SPECIES, panel, at).sub(low2).intoArray(panel, at);
      DoubleVector.fromArray(SPECIES, panel, at + LANES).sub(high2).intoArray(panel, at + LANES);
      at += HEIGHT;
      DoubleVector.fromArray(SPECIES, panel, at).sub(low3).intoArray(panel, at);
      DoubleVector.fromArray(SPECIES, panel, at + LANES).sub(high3).intoArray(panel, at + LANES);
    }
  }

  /** The transpose of {@link #pull}: subtracts the group's columns from each one before it. */
  static void push(double[] panel, double[] factor, int rows, int from, int group) {
    for (int lane = 0; lane < HEIGHT; lane += LANES) {
      int at = lane + group * HEIGHT;
      DoubleVector first = DoubleVector.fromArray(SPECIES, panel, at).neg();
      DoubleVector second = DoubleVector.fromArray(SPECIES, panel, at + HEIGHT).neg();
      DoubleVector third = DoubleVector.fromArray(SPECIES, panel, at + 2 * HEIGHT).neg();
      DoubleVector fourth = DoubleVector.fromArray(SPECIES, panel, at + 3 * HEIGHT).neg();
      for (int k = from * HEIGHT; k < group * HEIGHT; k += HEIGHT) {
        DoubleVector sum = DoubleVector.fromArray(SPECIES, panel, lane + k);
        sum = first.fma(DoubleVector.broadcast(SPECIES, factor[rows + k]), sum);
        sum = second.fma(DoubleVector.broadcast(SPECIES, factor[rows + k + 1]), sum);
        sum = third.fma(DoubleVector.broadcast(SPECIES, factor[rows + k + 2]), sum);
        sum = fourth.fma(DoubleVector.broadcast(SPECIES, factor[rows + k + 3]), sum);
        sum.intoArray(panel, lane + k);
      }
    }
  }

  /** Subtracts a multiple of one column from another. */
  static void subtract(double[] panel, int origin, double multiple, int source, int target) {
    for (int lane = 0; lane < HEIGHT; lane += LANES) {
      int at = origin + lane + target * HEIGHT;
      DoubleVector.fromArray(SPECIES, panel, origin + lane + source * HEIGHT)
          .fma(
              DoubleVector.broadcast(SPECIES, -multiple),
              DoubleVector.fromArray(SPECIES, panel, at))
          .intoArray(panel, at);
    }
  }

  static void scale(double[] panel, int origin, double multiple, int column) {
    for (int lane = 0; lane < HEIGHT; lane += LANES) {
      int at = origin + lane + column * HEIGHT;
      DoubleVector.fromArray(SPECIES, panel, at).mul(multiple).intoArray(panel, at);
    }
  }
}
