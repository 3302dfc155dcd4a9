package rapnet.config;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import rapnet.backend.Precision;
import rapnet.fault.BadInputException;

/**
 * The values that a setting takes, and how they are written.
 *
 * @param label stands for the value in help texts
 * @param expected completes "must be" in the message for malformed text
 * @param parser throws {@link IllegalArgumentException} for malformed text
 * @param check refuses a value that is out of range
 */
public record Syntax<T>(
    String label, String expected, Function<String, T> parser, Consumer<T> check) {
  static final Syntax<Boolean> FLAG = of("", "true or false", Syntax::truth);

  static final Syntax<List<Integer>> NUMBERS =
      of(
          "N[,N...]",
          "whole numbers with commas between them",
          text -> Stream.of(text.split(",")).map(Integer::valueOf).toList());

  static final Syntax<Boolean> SWITCH = of("on|off", "on or off", Syntax::truth);
  static final Syntax<Long> BYTES = of("SIZE", "a size such as 512m or 8g", Syntax::bytes);
  static final Syntax<Precision> PRECISION =
      of(
          "double|single",
          "double or single",
          text -> Precision.valueOf(text.toUpperCase(Locale.ROOT).replace("FLOAT", "SINGLE")));

  static <T> Syntax<T> of(String label, String expected, Function<String, T> parser) {
    return new Syntax<>(label, expected, parser, _ -> {});
  }

  /** One of an enum's constants, in upper or lower case. */
  static <E extends Enum<E>> Syntax<E> choice(Class<E> type) {
    List<String> names = Stream.of(type.getEnumConstants()).map(Labels::of).toList();
    return of(
        "NAME",
        "one of " + String.join(", ", names),
        text -> Enum.valueOf(type, text.toUpperCase(Locale.ROOT).replace('-', '_')));
  }

  static Syntax<Integer> atLeast(int least, String noun) {
    return of("N", "a whole number", Integer::valueOf)
        .requiring(value -> value >= least, noun + " must be at least " + least);
  }

  static Syntax<Integer> fromOneTo(int most, String noun) {
    return of("N", "a whole number", Integer::valueOf)
        .requiring(value -> value >= 1 && value <= most, noun + " must be from 1 to " + most);
  }

  static Syntax<Double> real(String label, Predicate<Double> allowed, String rule) {
    return of(label, "a number", Double::valueOf).requiring(allowed, rule);
  }

  /** Whether an option with this syntax is given without a value. */
  public boolean isFlag() {
    return label.isEmpty();
  }

  /** Whether an option with this syntax may be repeated, to list more values. */
  public boolean isList() {
    return label.endsWith("...]");
  }

  private Syntax<T> requiring(Predicate<T> allowed, String rule) {
    return new Syntax<>(
        label,
        expected,
        parser,
        value -> {
          if (!allowed.test(value)) {
            throw new BadInputException(rule + ", not " + value);
          }
        });
  }

  private static boolean truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "on", "true" -> true;
      case "off", "false" -> false;
      default -> throw new IllegalArgumentException(text);
    };
  }

  private static long bytes(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (!lower.matches("[1-9][0-9]{0,6}[mg]b?")) {
      throw new IllegalArgumentException(text);
    }
    return Long.parseLong(lower.replaceAll("[mgb]", "")) << (lower.contains("g") ? 30 : 20);
  }
}
