package rapnet.backend.cpu;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import rapnet.backend.Precision;
import rapnet.sparse.Prefetch;

/**
 * The vector kernels in double precision. The build makes the other precision's class by replacing
 * words, as {@code src/main/generator/SinglePrecision.java} describes.
 */
record Doubles(double[] array) implements Numbers {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > PERIOD
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  // A dot product holds this many vectors of partial sums in registers at once.
  private static final int GROUP = Math.min(4, PERIOD / LANES);
  private static final int ENTRIES_A_LINE = 64 / Double.BYTES;
  private static final ValueLayout.OfDouble LAYOUT = ValueLayout.JAVA_DOUBLE_UNALIGNED;

  @Override
  public Precision precision() {
    return Precision.DOUBLE;
  }

  @Override
  public int length() {
    return array.length;
  }

  @Override
  public /* always */ double get(int index) {
    return array[index];
  }

  @Override
  public void set(int index, /* always */ double value) {
    array[index] = /* rounded */ value;
  }

  @Override
  public void zero(int from, int to) {
    Arrays.fill(array, from, to, 0);
  }

  @Override
  public void prefetch(int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i += ENTRIES_A_LINE) {
      sum += (int) array[i];
    }
    Prefetch.keep(sum);
  }

  @Override
  public void store(/* always */ double[] values, int first, int length, int at) {
    for (int i = 0; i < length; i++) {
      array[at + i] = /* rounded */ values[first + i];
    }
  }

  @Override
  public void copy(Numbers source, int from, int to) {
    if (source instanceof Floats(float[] other)) {
      for (int i = from; i < to; i++) {
        array[i] = /* rounded */ other[i];
      }
    } else {
      System.arraycopy(of(source), from, array, from, to - from);
    }
  }

  @Override
  public void scale(Numbers alpha, Numbers x, int from, int to) {
    double[] factor = of(alpha);
    double[] source = of(x);
    for (int i = from; i < to; i += LANES) {
      DoubleVector.fromArray(SPECIES, source, i)
          .mul(DoubleVector.fromArray(SPECIES, factor, i & (PERIOD - 1)))
          .intoArray(array, i);
    }
  }

  @Override
  public void combine(Numbers alpha, Numbers x, Numbers beta, int from, int to) {
    double[] first = of(alpha);
    double[] second = of(beta);
    double[] source = of(x);
    for (int i = from; i < to; i += LANES) {
      int phase = i & (PERIOD - 1);
      DoubleVector kept =
          DoubleVector.fromArray(SPECIES, array, i)
              .mul(DoubleVector.fromArray(SPECIES, second, phase));
      DoubleVector.fromArray(SPECIES, source, i)
          .fma(DoubleVector.fromArray(SPECIES, first, phase), kept)
          .intoArray(array, i);
    }
  }

  @Override
  public void accumulate(int offset, Numbers x, Numbers y, int from, int to) {
    double[] left = of(x);
    double[] right = of(y);
    for (int lane = 0; lane < PERIOD; lane += GROUP * LANES) {
      DoubleVector first = DoubleVector.fromArray(SPECIES, array, offset + lane);
      DoubleVector second =
          GROUP > 1 ? DoubleVector.fromArray(SPECIES, array, offset + lane + LANES) : first;
      DoubleVector third =
          GROUP > 2 ? DoubleVector.fromArray(SPECIES, array, offset + lane + 2 * LANES) : first;
      DoubleVector fourth =
          GROUP > 2 ? DoubleVector.fromArray(SPECIES, array, offset + lane + 3 * LANES) : first;
      for (int i = from + lane; i < to; i += PERIOD) {
        first =
            DoubleVector.fromArray(SPECIES, left, i)
                .fma(DoubleVector.fromArray(SPECIES, right, i), first);
        if (GROUP > 1) {
          second =
              DoubleVector.fromArray(SPECIES, left, i + LANES)
                  .fma(DoubleVector.fromArray(SPECIES, right, i + LANES), second);
        }
        if (GROUP > 2) {
          third =
              DoubleVector.fromArray(SPECIES, left, i + 2 * LANES)
                  .fma(DoubleVector.fromArray(SPECIES, right, i + 2 * LANES), third);
          fourth =
              DoubleVector.fromArray(SPECIES, left, i + 3 * LANES)
                  .fma(DoubleVector.fromArray(SPECIES, right, i + 3 * LANES), fourth);
        }
      }
      first.intoArray(array, offset + lane);
      if (GROUP > 1) {
        second.intoArray(array, offset + lane + LANES);
      }
      if (GROUP > 2) {
        third.intoArray(array, offset + lane + 2 * LANES);
        fourth.intoArray(array, offset + lane + 3 * LANES);
      }
    }
  }

  @Override
  public /* always */ double total(int from, int to, int stride) {
    /* always */ double sum = 0;
    for (int i = from; i < to; i += stride) {
      sum += array[i];
    }
    return sum;
  }

  @Override
  public void repeat(/* always */ double[] byColumn, int columns) {
    for (int i = 0; i < PERIOD; i++) {
      array[i] = /* rounded */ byColumn[i & (columns - 1)];
    }
  }

  @Override
  public void weigh(Numbers weights, Numbers x, int from, int to, int columns) {
    double[] weight = of(weights);
    double[] source = of(x);
    if (columns == 1) {
      for (int row = from; row < to; row++) {
        array[row] = weight[row] * source[row];
      }
    } else {
      weighBlock(weight, source, from, to);
    }
  }

  private void weighBlock(double[] weight, double[] source, int from, int to) {
    for (int i = from * PERIOD; i < to * PERIOD; i += LANES) {
      DoubleVector.fromArray(SPECIES, source, i).mul(weight[i >> PERIOD_BITS]).intoArray(array, i);
    }
  }

  @Override
  public void relax(Numbers weights, Numbers x, int from, int to, int columns) {
    double[] weight = of(weights);
    double[] source = of(x);
    for (int i = from * columns; columns == 1 && i < to; i += LANES) {
      DoubleVector.fromArray(SPECIES, array, i)
          .fma(
              DoubleVector.fromArray(SPECIES, weight, i),
              DoubleVector.fromArray(SPECIES, source, i))
          .intoArray(array, i);
    }
    for (int i = from * PERIOD; columns > 1 && i < to * PERIOD; i += LANES) {
      DoubleVector.fromArray(SPECIES, array, i)
          .fma(
              DoubleVector.broadcast(SPECIES, weight[i >> PERIOD_BITS]),
              DoubleVector.fromArray(SPECIES, source, i))
          .intoArray(array, i);
    }
  }

  @Override
  public void addProduct(Product product, int from, int to, int columns) {
    Slices a = product.a();
    double[] x = of(product.x());
    double[] base = of(product.base());
    if (columns == 1) {
      DoubleProducts.oneColumn(
          a, of(a.value()), product.sign(), x, base, product.baseMask(), array, from, to);
    } else {
      DoubleProducts.block(
          a, of(a.value()), product.sign(), x, base, product.baseMask(), array, from, to);
    }
  }

  @Override
  public void addRowProducts(RowList a, int from, int to, int sign, Numbers x, int columns) {
    if (columns == 1) {
      DoubleProducts.listedRows(a, from, to, sign, of(x), array);
      return;
    }
    for (int listed = from; listed < to; listed++) {
      DoubleProducts.longRowOfBlock(a, listed, sign, of(x), array);
    }
  }

  @Override
  public void export(Numbers x, int[] rows, int columns, MemorySegment target) {
    double[] source = of(x);
    if (columns == 1) {
      for (int i = 0; i < rows.length; i++) {
        array[i] = source[rows[i]];
      }
    } else {
      for (int i = 0; i < rows.length; i++) {
        System.arraycopy(source, rows[i] * columns, array, i * columns, columns);
      }
    }
    MemorySegment.copy(array, 0, target, LAYOUT, 0, array.length);
  }

  @Override
  public void load(MemorySegment source) {
    MemorySegment.copy(source, LAYOUT, 0, array, 0, array.length);
  }

  private static double[] of(Numbers numbers) {
    return ((Doubles) numbers).array;
  }
}
