package rapnet.io;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rapnet.dist.RowLayout;

/** Writes vectors as comma-separated values, under a header row. */
final class CsvWriter {
  private CsvWriter() {}

  /** Collective. The owned rows' vertex numbers, if there are any, make the first column. */
  static void table(
      ParallelOutput output, RowLayout rows, Optional<long[]> vertices, double[][] columns) {
    String names =
        IntStream.rangeClosed(1, columns.length)
            .mapToObj(number -> columns.length == 1 ? "x" : "x" + number)
            .collect(Collectors.joining(","));
    output.appendOnce((vertices.isPresent() ? "vertex," : "") + names + "\n");
    output.appendByRank(
        rows.owned(),
        (text, row) -> {
          vertices.ifPresent(numbers -> text.append(numbers[row]).append(','));
          for (int column = 0; column < columns.length; column++) {
            DoubleText.appendSeventeenDigits(
                text.append(column == 0 ? "" : ","), columns[column][row]);
          }
          text.append('\n');
        });
  }
}
