package rapnet.app.cli;

import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import rapnet.fault.BadInputException;

/** Reads an option that is {@code auto} or one of an enum's names. */
final class Choices {
  private Choices() {}

  /** Null stands for {@code auto}. */
  static <E extends Enum<E>> @Nullable E orAuto(String option, String text, E[] values) {
    if (text.equalsIgnoreCase("auto")) {
      return null;
    }
    StringJoiner names = new StringJoiner(", ", "auto, ", "");
    for (E value : values) {
      if (value.name().equalsIgnoreCase(text)) {
        return value;
      }
      names.add(value.name().toLowerCase(Locale.ROOT));
    }
    throw new BadInputException("%s must be one of %s, not '%s'".formatted(option, names, text));
  }
}
