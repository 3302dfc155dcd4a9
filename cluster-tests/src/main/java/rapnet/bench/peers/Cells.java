package rapnet.bench.peers;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** Figures as the tables show them. */
final class Cells {
  static final String NONE = "-";

  private Cells() {}

  /** To three digits. */
  static String number(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3));
    return rounded.setScale(rounded.scale() + 3 - rounded.precision()).toPlainString();
  }

  static String number(OptionalDouble value) {
    return value.isPresent() ? number(value.getAsDouble()) : NONE;
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  /** In milliseconds, or why there is no time. */
  static String time(Timing timing) {
    return timing.converged() ? number(1e3 * timing.seconds()) : timing.outcome();
  }

  static String time(Optional<Timing> timing) {
    return timing.map(Cells::time).orElse(NONE);
  }

  static String iterations(Optional<Timing> timing) {
    return timing.filter(run -> run.runs() > 0).map(run -> count(run.iterations())).orElse(NONE);
  }

  static String method(Optional<Timing> timing) {
    return timing.map(Timing::method).orElse(NONE);
  }

  static OptionalDouble geometricMean(DoubleStream values) {
    return values.map(Math::log).average().stream().map(Math::exp).findFirst();
  }
}
