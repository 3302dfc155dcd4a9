package rapnet.backend.cpu;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The sparse products in double precision: {@code y = base + sign A x} on a range of rows. The
 * build makes the other precision's class from this one. The vector calls are written out in full,
 * because a helper that the JIT did not inline would allocate its vector on the heap.
 */
final class DoubleProducts {
  private static final VectorSpecies<Double> SPECIES = Doubles.SPECIES;
  private static final int LANES = SPECIES.length();
  private static final int HEIGHT = Slices.HEIGHT;
  private static final int PERIOD = Numbers.PERIOD;
  // Where a slice is two vectors high, working on both at once halves the overhead of its short
  // loops.
  private static final boolean PAIRED = 2 * LANES <= HEIGHT;
  // A gather of four lanes is slower than four loads, and 128-bit processors have none.
  private static final boolean GATHERS = LANES > 4;
  // The product with a block of columns works on four vectors at a time. These are the row and the
  // column (phase) at which the second, third and fourth begin.
  private static final int ROW_1 = LANES / PERIOD;
  private static final int ROW_2 = 2 * LANES / PERIOD;
  private static final int ROW_3 = 3 * LANES / PERIOD;
  private static final int PHASE_1 = LANES % PERIOD;
  private static final int PHASE_2 = 2 * LANES % PERIOD;
  private static final int PHASE_3 = 3 * LANES % PERIOD;

  private DoubleProducts() {}

  static void oneColumn(
      Slices a,
      double[] value,
      double sign,
      double[] x,
      double[] base,
      int baseMask,
      double[] y,
      int from,
      int to) {
    byVectors(a, value, sign, x, base, baseMask, y, from, to);
    if (!GATHERS) {
      byLoads(a, value, sign, x, y, from, to);
    }
  }

  private static void byVectors(
      Slices a,
      double[] value,
      double sign,
      double[] x,
      double[] base,
      int baseMask,
      double[] y,
      int from,
      int to) {
    int[] runStart = a.runStart();
    int[] runColumn = a.runColumn();
    int[] start = a.start();
    int[] valueStart = a.valueStart();
    int[] column = a.column();
    for (int row = from; row < to; row += PAIRED ? 2 * LANES : LANES) {
      int slice = row / HEIGHT;
      int lane = row & (HEIGHT - 1);
      int step = a.firstStep(slice);
      DoubleVector low = DoubleVector.zero(SPECIES);
      DoubleVector high = low;
      for (int run = runStart[slice]; run < runStart[slice + 1]; run++) {
        int at = valueStart[step++] + lane;
        int first = runColumn[run] + lane;
        low =
            DoubleVector.fromArray(SPECIES, x, first)
                .fma(DoubleVector.fromArray(SPECIES, value, at), low);
        if (PAIRED) {
          high =
              DoubleVector.fromArray(SPECIES, x, first + LANES)
                  .fma(DoubleVector.fromArray(SPECIES, value, at + LANES), high);
        }
      }
      for (int k = start[slice] + lane; GATHERS && k < start[slice + 1]; k += HEIGHT) {
        int at = valueStart[step++] + lane;
        low =
            DoubleVector.fromArray(SPECIES, x, 0, column, k)
                .fma(DoubleVector.fromArray(SPECIES, value, at), low);
        if (PAIRED) {
          high =
              DoubleVector.fromArray(SPECIES, x, 0, column, k + LANES)
                  .fma(DoubleVector.fromArray(SPECIES, value, at + LANES), high);
        }
      }
      int at = row & baseMask;
      low.mul(sign).add(DoubleVector.fromArray(SPECIES, base, at)).intoArray(y, row);
      if (PAIRED) {
        high.mul(sign)
            .add(DoubleVector.fromArray(SPECIES, base, at + LANES))
            .intoArray(y, row + LANES);
      }
    }
  }

  /** Adds the steps that are not runs, four rows at a time. */
  private static void byLoads(
      Slices a, double[] value, double sign, double[] x, double[] y, int from, int to) {
    int[] start = a.start();
    int[] valueStart = a.valueStart();
    int[] column = a.column();
    for (int row = from; row < to && start[from / HEIGHT] < start[to / HEIGHT]; row += 4) {
      int slice = row / HEIGHT;
      int lane = row & (HEIGHT - 1);
      int step = a.runStart()[slice + 1] + start[slice] / HEIGHT;
      int end = start[slice + 1];
      double first = 0;
      double second = 0;
      double third = 0;
      double fourth = 0;
      for (int k = start[slice] + lane; k < end; k += HEIGHT) {
        int at = valueStart[step++] + lane;
        first += value[at] * x[column[k]];
        second += value[at + 1] * x[column[k + 1]];
        third += value[at + 2] * x[column[k + 2]];
        fourth += value[at + 3] * x[column[k + 3]];
      }
      y[row] += sign * first;
      y[row + 1] += sign * second;
      y[row + 2] += sign * third;
      y[row + 3] += sign * fourth;
    }
  }

  static void block(
      Slices a,
      double[] value,
      double sign,
      double[] x,
      double[] base,
      int baseMask,
      double[] y,
      int from,
      int to) {
    int[] runStart = a.runStart();
    int[] runColumn = a.runColumn();
    int[] start = a.start();
    int[] valueStart = a.valueStart();
    int[] column = a.column();
    for (int i = from * PERIOD; i < to * PERIOD; i += 4 * LANES) {
      int row = i >> Numbers.PERIOD_BITS;
      int slice = row / HEIGHT;
      int lane = row & (HEIGHT - 1);
      int phase = 4 * LANES < PERIOD ? i & (PERIOD - 1) : 0;
      int step = a.firstStep(slice);
      DoubleVector first = DoubleVector.zero(SPECIES);
      DoubleVector second = first;
      DoubleVector third = first;
      DoubleVector fourth = first;
      for (int run = runStart[slice]; run < runStart[slice + 1]; run++) {
        int at = valueStart[step++] + lane;
        int j = (runColumn[run] + lane) * PERIOD + phase;
        first =
            DoubleVector.fromArray(SPECIES, x, j)
                .fma(DoubleVector.broadcast(SPECIES, value[at]), first);
        second =
            DoubleVector.fromArray(SPECIES, x, j + LANES)
                .fma(DoubleVector.broadcast(SPECIES, value[at + ROW_1]), second);
        third =
            DoubleVector.fromArray(SPECIES, x, j + 2 * LANES)
                .fma(DoubleVector.broadcast(SPECIES, value[at + ROW_2]), third);
        fourth =
            DoubleVector.fromArray(SPECIES, x, j + 3 * LANES)
                .fma(DoubleVector.broadcast(SPECIES, value[at + ROW_3]), fourth);
      }
      for (int k = start[slice] + lane; k < start[slice + 1]; k += HEIGHT) {
        int at = valueStart[step++] + lane;
        first =
            DoubleVector.fromArray(SPECIES, x, column[k] * PERIOD + phase)
                .fma(DoubleVector.broadcast(SPECIES, value[at]), first);
        second =
            DoubleVector.fromArray(SPECIES, x, column[k + ROW_1] * PERIOD + phase + PHASE_1)
                .fma(DoubleVector.broadcast(SPECIES, value[at + ROW_1]), second);
        third =
            DoubleVector.fromArray(SPECIES, x, column[k + ROW_2] * PERIOD + phase + PHASE_2)
                .fma(DoubleVector.broadcast(SPECIES, value[at + ROW_2]), third);
        fourth =
            DoubleVector.fromArray(SPECIES, x, column[k + ROW_3] * PERIOD + phase + PHASE_3)
                .fma(DoubleVector.broadcast(SPECIES, value[at + ROW_3]), fourth);
      }
      int at = i & baseMask;
      first.mul(sign).add(DoubleVector.fromArray(SPECIES, base, at)).intoArray(y, i);
      second
          .mul(sign)
          .add(DoubleVector.fromArray(SPECIES, base, at + LANES))
          .intoArray(y, i + LANES);
      third
          .mul(sign)
          .add(DoubleVector.fromArray(SPECIES, base, at + 2 * LANES))
          .intoArray(y, i + 2 * LANES);
      fourth
          .mul(sign)
          .add(DoubleVector.fromArray(SPECIES, base, at + 3 * LANES))
          .intoArray(y, i + 3 * LANES);
    }
  }

  /** Keeps two partial sums a row, so that an addition need not wait for the one before. */
  static void listedRows(RowList a, int from, int to, int sign, double[] x, double[] y) {
    int[] column = a.column();
    /* always */ double[] value = a.value();
    int at = a.start()[from];
    for (int listed = from; listed < to; listed++) {
      int end = a.start()[listed + 1];
      // No listed row is empty, and most on the edge of a rank have one entry.
      /* always */ double even = value[at] * x[column[at]];
      /* always */ double odd = 0;
      for (at++; at < end - 1; at += 2) {
        odd += value[at] * x[column[at]];
        even += value[at + 1] * x[column[at + 1]];
      }
      if (at < end) {
        odd += value[at] * x[column[at]];
        at++;
      }
      y[a.row()[listed]] += /* rounded */ (sign * (even + odd));
    }
  }

  static void longRowOfBlock(RowList a, int listed, double sign, double[] x, double[] y) {
    int end = a.start()[listed + 1];
    for (int lane = 0; lane < PERIOD; lane += PAIRED ? 2 * LANES : LANES) {
      DoubleVector low = DoubleVector.zero(SPECIES);
      DoubleVector high = low;
      for (int at = a.start()[listed]; at < end; at++) {
        int j = a.column()[at] * PERIOD + lane;
        DoubleVector entry = DoubleVector.broadcast(SPECIES, /* rounded */ a.value()[at]);
        low = DoubleVector.fromArray(SPECIES, x, j).fma(entry, low);
        if (PAIRED) {
          high = DoubleVector.fromArray(SPECIES, x, j + LANES).fma(entry, high);
        }
      }
      int i = a.row()[listed] * PERIOD + lane;
      low.mul(sign).add(DoubleVector.fromArray(SPECIES, y, i)).intoArray(y, i);
      if (PAIRED) {
        high.mul(sign).add(DoubleVector.fromArray(SPECIES, y, i + LANES)).intoArray(y, i + LANES);
      }
    }
  }
}
