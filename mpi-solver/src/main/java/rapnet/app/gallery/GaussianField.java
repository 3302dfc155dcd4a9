package rapnet.app.gallery;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import rapnet.dist.RowLayout;
import rapnet.random.NormalNumbers;
import rapnet.random.RandomBits;

/**
 * White noise on a box, smoothed by a Gaussian filter and scaled to unit variance. The filter runs
 * on past the end of a line into the next one, so that the boundary needs no special case.
 *
 * @param length the filter's standard deviation, in cells
 * @param axes how many of the first axes are smoothed
 */
record GaussianField(Box box, double length, int axes, long seed) {
  /** Returns a function of the field, for the owned cells and their neighbours. */
  IntToDoubleFunction around(RowLayout rows, DoubleUnaryOperator function) {
    double[] weight = weights();
    int plane = box.stride(box.dimensions() - 1);
    int first = (int) rows.first() - plane;
    int reach = (weight.length - 1) * IntStream.range(0, axes).map(box::stride).sum();
    long key = RandomBits.key(seed, "field");
    double[] field = new double[rows.owned() + 2 * plane + reach];
    Arrays.setAll(field, at -> NormalNumbers.at(key, (long) first + at));
    int valid = field.length;
    for (int axis = 0; axis < axes; axis++) {
      int stride = box.stride(axis);
      valid -= (weight.length - 1) * stride;
      // The filter only looks ahead, so it can work in place.
      for (int at = 0; at < valid; at++) {
        double sum = 0;
        for (int step = 0; step < weight.length; step++) {
          sum += weight[step] * field[at + step * stride];
        }
        field[at] = sum;
      }
    }
    double[] values = Arrays.stream(field, 0, valid).map(function).toArray();
    return cell -> values[cell - first];
  }

  private double[] weights() {
    int radius = (int) Math.ceil(3 * length);
    double[] bell =
        IntStream.rangeClosed(-radius, radius)
            .mapToDouble(step -> StrictMath.exp(-0.5 * step * step / (length * length)))
            .toArray();
    double norm = Math.sqrt(Arrays.stream(bell).map(x -> x * x).sum());
    return Arrays.stream(bell).map(x -> x / norm).toArray();
  }
}
