package rapnet.app.gallery;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rapnet.fault.BadInputException;

/** A family and a size, as in {@code geometric2d:128k}. */
public record Problem(Family family, long rows) {
  private static final Pattern SIZE = Pattern.compile("([0-9]+(?:\\.[0-9]+)?)([km]?)");

  public Problem {
    family.checkRows(rows);
  }

  /** Reads FAMILY:ROWS. As in the paper, k is a thousand and m a million. */
  public static Problem parse(String text) {
    int colon = text.indexOf(':');
    if (colon < 0) {
      throw new BadInputException(
          "problem '%s' must read FAMILY:ROWS, such as geometric2d:128k".formatted(text));
    }
    Family family = Family.named(text.substring(0, colon).strip());
    String size = text.substring(colon + 1).strip();
    Matcher parts = SIZE.matcher(size.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw notWhole(text);
    }
    int zeros =
        switch (parts.group(2)) {
          case "k" -> 3;
          case "m" -> 6;
          default -> 0;
        };
    BigDecimal rows = new BigDecimal(parts.group(1)).movePointRight(zeros);
    if (rows.stripTrailingZeros().scale() > 0) {
      throw notWhole(text);
    }
    if (rows.toBigInteger().bitLength() >= Long.SIZE) {
      throw family.rowsOutOfRange(size);
    }
    return new Problem(family, rows.longValue());
  }

  /** The form that {@link #parse} reads. */
  @Override
  public String toString() {
    return family.label() + ":" + rows;
  }

  private static BadInputException notWhole(String text) {
    return new BadInputException(
        "problem '%s' needs a whole number of rows, such as 4000, 128k or 1.5m".formatted(text));
  }
}
