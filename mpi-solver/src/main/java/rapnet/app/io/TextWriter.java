package rapnet.app.io;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.sparse.CsrMatrix;

/** Writes Matrix Market and CSV, with numbers that read back exactly. Writing is collective. */
final class TextWriter {
  private static final int DIGITS = 17;
  private static final int NUMBER_BYTES = 25;

  private TextWriter() {}

  static void coordinate(ParallelOutput output, DistributedMatrix matrix) {
    RowLayout rows = matrix.rows();
    output.appendOnce(
        "%%%%MatrixMarket matrix coordinate real general\n%s %s %s\n"
            .formatted(rows.total(), matrix.columns().total(), matrix.countEntries()));
    CsrMatrix local = matrix.local();
    int[] row = {0};
    output.appendText(
        local.entries(),
        2 * NUMBER_BYTES,
        (text, entry) -> {
          // The entries come in order, but may come a second time.
          row[0] = entry == 0 ? 0 : row[0];
          while (entry >= local.rowStart()[row[0] + 1]) {
            row[0]++;
          }
          text.append(rows.first() + row[0] + 1).append(' ');
          text.append(matrix.halo().index().global(local.column()[entry]) + 1).append(' ');
          appendShortest(text, local.value()[entry]).append('\n');
        });
  }

  static void array(ParallelOutput output, RowLayout rows, double[][] columns) {
    output.appendOnce(
        "%%MatrixMarket matrix array real general\n" + rows.total() + " " + columns.length + "\n");
    for (double[] column : columns) {
      output.appendText(
          rows.owned(),
          NUMBER_BYTES,
          (text, row) -> appendScientific(text, column[row]).append('\n'));
    }
  }

  /** The owned rows' vertex numbers, if there are any, make the first column. */
  static void csv(
      ParallelOutput output, RowLayout rows, Optional<long[]> vertices, double[][] columns) {
    String names =
        IntStream.rangeClosed(1, columns.length)
            .mapToObj(number -> columns.length == 1 ? "x" : "x" + number)
            .collect(Collectors.joining(","));
    output.appendOnce((vertices.isPresent() ? "vertex," : "") + names + "\n");
    output.appendText(
        rows.owned(),
        NUMBER_BYTES * (columns.length + 1),
        (text, row) -> {
          vertices.ifPresent(numbers -> text.append(numbers[row]).append(','));
          for (int column = 0; column < columns.length; column++) {
            appendScientific(text.append(column == 0 ? "" : ","), columns[column][row]);
          }
          text.append('\n');
        });
  }

  static StringBuilder appendShortest(StringBuilder text, double value) {
    if (!Double.isFinite(value)) {
      return text.append(Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf");
    }
    return value == (int) value ? text.append((int) value) : text.append(value);
  }

  /** Writes what the format {@code %.16e} would, in a fraction of its time. */
  static StringBuilder appendScientific(StringBuilder text, double value) {
    if (!Double.isFinite(value)) {
      return appendShortest(text, value);
    }
    String shortest = Double.toString(Math.abs(value));
    int letter = shortest.indexOf('E');
    int end = letter < 0 ? shortest.length() : letter;
    int point = shortest.indexOf('.');
    int first = 0;
    while (value != 0 && (first == point || shortest.charAt(first) == '0')) {
      first++;
    }
    int exponent =
        (first < point ? point - first - 1 : point - first)
            + (letter < 0 ? 0 : Integer.parseInt(shortest, letter + 1, shortest.length(), 10));
    text.append(Math.copySign(1, value) < 0 ? "-" : "").append(shortest.charAt(first)).append('.');
    int fractionEnd = text.length() + DIGITS - 1;
    for (int at = first + 1; at < end; at++) {
      if (at != point) {
        text.append(shortest.charAt(at));
      }
    }
    text.repeat('0', fractionEnd - text.length()).append(exponent < 0 ? "e-" : "e+");
    return text.append(Math.abs(exponent) < 10 ? "0" : "").append(Math.abs(exponent));
  }
}
