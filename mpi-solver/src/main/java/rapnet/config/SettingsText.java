package rapnet.config;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rapnet.fault.BadInputException;

/** Settings as one text in the command line's spelling, which is how C and PETSc pass them. */
public final class SettingsText {
  private static final Pattern WORD =
      Pattern.compile("\\G\\s*+((?:[^\\s'\"]++|'[^']*+'|\"[^\"]*+\")++)");
  private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");

  private SettingsText() {}

  /** Reads {@code --name value} and {@code --name=value}. Of a repeated option, the last counts. */
  public static Settings parse(String text) {
    Settings settings = Settings.DEFAULTS;
    for (Iterator<String> words = words(text).iterator(); words.hasNext(); ) {
      String[] option = words.next().split("=", 2);
      if (!option[0].startsWith("--")) {
        throw new BadInputException("unknown option '" + option[0] + "'");
      }
      Setting<?> setting = Settings.named(option[0].substring(2));
      settings = settings.withText(setting, option.length > 1 ? option[1] : value(setting, words));
    }
    return settings;
  }

  private static String value(Setting<?> setting, Iterator<String> words) {
    if (setting.syntax().isFlag()) {
      return "true";
    }
    if (!words.hasNext()) {
      throw new BadInputException(setting.flag() + " needs a value");
    }
    return words.next();
  }

  /** Splits the text at white space outside quotes. */
  private static List<String> words(String text) {
    List<String> words = new ArrayList<>();
    Matcher word = WORD.matcher(text);
    int end = 0;
    while (word.find()) {
      words.add(QUOTED.matcher(word.group(1)).replaceAll("$1$2"));
      end = word.end();
    }
    if (!text.substring(end).isBlank()) {
      throw new BadInputException("a quote in the options is not closed");
    }
    return words;
  }
}
