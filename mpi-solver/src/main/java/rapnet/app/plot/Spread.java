package rapnet.app.plot;

import java.util.stream.DoubleStream;

/** The median and the extremes of repeated measurements. */
public record Spread(double median, double least, double greatest) {
  /** There must be at least one value. */
  public static Spread of(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    int last = sorted.length - 1;
    return new Spread((sorted[last / 2] + sorted[(last + 1) / 2]) / 2, sorted[0], sorted[last]);
  }

  public static Spread exactly(double value) {
    return new Spread(value, value, value);
  }
}
