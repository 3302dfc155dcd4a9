package rapnet.config;

import java.util.Locale;

/** The names by which options and reports call an enum's constants. */
public final class Labels {
  private Labels() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
