package rapnet.app.io;

import java.util.ArrayList;
import java.util.List;

/**
 * The first lines of a text file, by which to tell its format and dialect.
 *
 * @param lines without their ends, one char for each byte
 * @param isWhole whether the file has no others
 */
record TextSample(List<String> lines, boolean isWhole) {
  private static final int USUAL_BYTES = 1 << 15;
  private static final int FEWEST_LINES = 4;
  private static final int CHARS_TO_JUDGE = 1 << 13;
  private static final char WHOLE = 'w';
  private static final char PART = 'p';

  /** Returns enough whole lines to hold some data, as a text that {@link #of} reads on any rank. */
  static String take(InputFile file) {
    for (int bytes = USUAL_BYTES; ; bytes *= 2) {
      String text = file.peek(bytes);
      if (text.length() < bytes) {
        return WHOLE + text;
      }
      String lines =
          text.substring(0, Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);
      if (lines.lines().filter(TextSample::hasData).limit(FEWEST_LINES).count() == FEWEST_LINES) {
        return PART + lines;
      }
      if (bytes >= LineReader.LARGEST_BLOCK) {
        // The start of a very long line, such as a hub's in a METIS graph, tells enough.
        int cut = text.lastIndexOf(' ', lines.length() + USUAL_BYTES);
        return PART
            + (bytes - lines.length() < bytes / 2
                ? lines
                : text.substring(0, Math.max(cut, lines.length())));
      }
    }
  }

  static TextSample of(String taken) {
    return new TextSample(taken.substring(1).lines().toList(), taken.charAt(0) == WHOLE);
  }

  /** Whether the line is neither blank nor a comment. */
  static boolean hasData(String line) {
    return Dialect.BLANKS.scan(line).hasField();
  }

  /** Returns the index of the first line with data, or the number of lines. */
  int firstWithData() {
    return (int) lines.stream().takeWhile(line -> !hasData(line)).count();
  }

  /** Returns lines with digits from that index on: enough to judge by, but not slow to judge. */
  List<String> dataFrom(long index) {
    List<String> found = new ArrayList<>();
    int chars = 0;
    for (long at = index;
        at < lines.size() && (chars < CHARS_TO_JUDGE || found.size() < FEWEST_LINES);
        at++) {
      String line = lines.get((int) at);
      if (line.chars().anyMatch(Character::isDigit) && hasData(line)) {
        found.add(line);
        chars += line.length();
      }
    }
    return found;
  }
}
