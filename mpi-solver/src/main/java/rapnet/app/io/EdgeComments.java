package rapnet.app.io;

import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the comments above an edge list say about it, as SNAP and KONECT word them. */
record EdgeComments(ReadOptions.Direction direction, boolean isKonect, OptionalLong edges) {
  private static final Pattern KONECT = Pattern.compile("(?m)^%\\s*(sym|asym|bip)\\b");
  private static final Pattern UNDIRECTED =
      Pattern.compile("\\b(un|non-?|not )directed\\b|(?m:^%\\s*sym\\b)");
  private static final Pattern DIRECTED = Pattern.compile("\\bdirected\\b|(?m:^%\\s*asym\\b)");
  private static final Pattern EDGES = Pattern.compile("\\bedges:\\s*(\\d{1,17})(\\s|$)");

  static EdgeComments of(Table table) {
    String text = String.join("\n", table.comments());
    Matcher edges = EDGES.matcher(text);
    ReadOptions.Direction direction = ReadOptions.Direction.BY_CONTENT;
    if (UNDIRECTED.matcher(text).find()) {
      direction = ReadOptions.Direction.UNDIRECTED;
    } else if (DIRECTED.matcher(text).find()) {
      direction = ReadOptions.Direction.DIRECTED;
    }
    return new EdgeComments(
        direction,
        KONECT.matcher(text).find(),
        edges.find() ? OptionalLong.of(Long.parseLong(edges.group(1))) : OptionalLong.empty());
  }

  /** Some files count an undirected edge once and list it twice, and some do the reverse. */
  boolean contradicts(long lines) {
    return edges.stream()
        .anyMatch(count -> count != lines && 2 * count != lines && count != 2 * lines);
  }
}
