package rapnet.app.paper;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** One family at one size: for each method, its measurements on the samples. */
record Row(String family, Experiment.Size size, List<Column> columns) {
  /** One method's measurements. */
  record Column(String title, List<Measurement> samples) {
    double mean(ToDoubleFunction<Measurement> figure) {
      return samples.stream().mapToDouble(figure).average().orElseThrow();
    }

    double meanIterations(Protocol protocol) {
      return mean(sample -> sample.run(protocol).cost());
    }

    double shareConverged(Protocol protocol) {
      return mean(sample -> sample.run(protocol).converged() ? 1 : 0);
    }

    /** The median, which a first sample on a cold JVM does not spoil. */
    double setupSeconds() {
      return samples.stream()
          .mapToDouble(Measurement::setupSeconds)
          .sorted()
          .toArray()[(samples.size() - 1) / 2];
    }
  }

  Column column(String title) {
    return columns.stream()
        .filter(column -> column.title().equals(title))
        .findFirst()
        .orElseThrow();
  }

  String label() {
    int rows = size.rows();
    return family
        + ":"
        + (rows % 1_000_000 == 0
            ? rows / 1_000_000 + "m"
            : rows % 1000 == 0 ? rows / 1000 + "k" : String.valueOf(rows));
  }
}
