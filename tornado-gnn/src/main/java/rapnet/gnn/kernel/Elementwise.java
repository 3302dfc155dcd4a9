package rapnet.gnn.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Elementwise kernels on arrays of floats. Lengths are multiples of 16. */
public final class Elementwise {
  private static final VectorSpecies<Float> SPECIES = Dense.SPECIES;
  private static final int LANES = Dense.LANES;

  // Adding this pushes the fraction out of a float, and leaves the integer in its low bits.
  private static final float ROUNDER = 0x1.8p23f;
  private static final float LOG2_E = 1.442695f;
  private static final float SATURATED = 40;

  private Elementwise() {}

  /** Uses a blend, because Java's max must also order NaN and the two zeros, which costs more. */
  public static void relu(float[] values, int length) {
    for (int i = 0; i < length; i += LANES) {
      FloatVector value = FloatVector.fromArray(SPECIES, values, i);
      value.blend(0, value.lt(0)).intoArray(values, i);
    }
  }

  /** {@code y += relu(x)}. */
  public static void addRelu(float[] x, float[] y, int atY, int length) {
    for (int i = 0; i < length; i += LANES) {
      FloatVector value = FloatVector.fromArray(SPECIES, x, i);
      value
          .blend(0, value.lt(0))
          .add(FloatVector.fromArray(SPECIES, y, atY + i))
          .intoArray(y, atY + i);
    }
  }

  /** {@code y += x} wherever {@code test} is positive. */
  public static void addWherePositive(float[] test, float[] x, float[] y) {
    for (int i = 0; i < y.length; i += LANES) {
      VectorMask<Float> inactive =
          FloatVector.fromArray(SPECIES, test, i).compare(VectorOperators.LE, 0);
      FloatVector.fromArray(SPECIES, x, i)
          .blend(0, inactive)
          .add(FloatVector.fromArray(SPECIES, y, i))
          .intoArray(y, i);
    }
  }

  /** Clears {@code x} wherever {@code test} is not positive. */
  public static void keepWherePositive(float[] test, float[] x) {
    for (int i = 0; i < x.length; i += LANES) {
      VectorMask<Float> inactive =
          FloatVector.fromArray(SPECIES, test, i).compare(VectorOperators.LE, 0);
      FloatVector.fromArray(SPECIES, x, i).blend(0, inactive).intoArray(x, i);
    }
  }

  /** {@code y += factor x}. */
  public static void addScaled(float factor, float[] x, int atX, float[] y, int atY, int length) {
    FloatVector scale = FloatVector.broadcast(SPECIES, factor);
    for (int i = 0; i < length; i += LANES) {
      FloatVector.fromArray(SPECIES, x, atX + i)
          .fma(scale, FloatVector.fromArray(SPECIES, y, atY + i))
          .intoArray(y, atY + i);
    }
  }

  /** {@code y = sigmoid(x)}, from plain arithmetic, whose bits do not change when compiled. */
  public static void sigmoid(float[] x, float[] y, int length) {
    FloatVector one = FloatVector.broadcast(SPECIES, 1f);
    for (int i = 0; i < length; i += LANES) {
      FloatVector power = FloatVector.fromArray(SPECIES, x, i).mul(-LOG2_E);
      power = power.blend(-SATURATED, power.lt(-SATURATED));
      power = power.blend(SATURATED, power.compare(VectorOperators.GT, SATURATED));
      FloatVector shifted = power.add(ROUNDER);
      FloatVector fraction = power.sub(shifted.sub(ROUNDER));
      // Taylor's series of 2^f; within a half of zero it is good to three parts in a million.
      FloatVector series = FloatVector.broadcast(SPECIES, 1.3333558e-3f);
      series = series.fma(fraction, FloatVector.broadcast(SPECIES, 9.618129e-3f));
      series = series.fma(fraction, FloatVector.broadcast(SPECIES, 5.550411e-2f));
      series = series.fma(fraction, FloatVector.broadcast(SPECIES, 0.2402265f));
      series = series.fma(fraction, FloatVector.broadcast(SPECIES, 0.6931472f));
      series = series.fma(fraction, one);
      IntVector exponent = shifted.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23);
      FloatVector exponential = series.reinterpretAsInts().add(exponent).reinterpretAsFloats();
      one.div(exponential.add(one)).intoArray(y, i);
    }
  }
}
