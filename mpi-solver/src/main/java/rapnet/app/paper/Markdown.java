package rapnet.app.paper;

import java.util.List;
import java.util.stream.Collectors;
import rapnet.text.Escapes;

/** A page of headed tables. */
final class Markdown {
  private final StringBuilder text = new StringBuilder();

  void table(String heading, String note, List<String> titles, List<List<String>> rows) {
    if (rows.isEmpty()) {
      return;
    }
    text.append("## ").append(Escapes.markdown(heading)).append("\n\n").append(note).append("\n\n");
    line(titles);
    text.append("|---".repeat(titles.size())).append("|\n");
    rows.forEach(this::line);
    text.append('\n');
  }

  /** Our figure, and the paper's in brackets if it has one. */
  static String beside(String ours, String paper) {
    return paper.replace("/", "").replace("-", "").isBlank() ? ours : ours + " [" + paper + "]";
  }

  static String number(double value, int decimals) {
    return Double.isNaN(value)
        ? "-"
        : java.math.BigDecimal.valueOf(value)
            .setScale(decimals, java.math.RoundingMode.HALF_UP)
            .toPlainString();
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private void line(List<String> cells) {
    text.append(
        cells.stream().map(Escapes::markdown).collect(Collectors.joining(" | ", "| ", " |\n")));
  }
}
