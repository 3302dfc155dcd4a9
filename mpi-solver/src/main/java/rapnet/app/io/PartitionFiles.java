package rapnet.app.io;

import java.nio.file.Path;
import java.util.Locale;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/**
 * Reads the rank of each row, as gpmetis writes it: a line a row, with a part that counts from 0. A
 * Matrix Market array of the same numbers is read too. Failures reach every rank.
 */
public final class PartitionFiles {
  private PartitionFiles() {}

  /**
   * Collective. Returns the part of each owned row, from 0 to one less than the number of ranks.
   */
  public static int[] read(RowLayout rows, Path file) {
    try (Input input = new Input(rows.comm(), file)) {
      Formats.refuseUnread(input);
      if (MatrixMarketHeader.isAnnouncedBy(input.head())) {
        checkHeader(input, rows.total());
      }
      int[] part = new int[rows.owned()];
      new Delivery(rows, rows.total())
          .sendAll(
              new TextBody(input, Workers.SERIAL, new PartLines(rows.total(), rows.comm().size())),
              mine -> {
                for (int entry = 0; entry < mine.size(); entry++) {
                  part[(int) (mine.row(entry) - rows.first())] = (int) mine.value()[entry];
                }
              });
      return part;
    }
  }

  private static void checkHeader(Input input, long rows) {
    MatrixMarketHeader header = MatrixMarketHeader.read(input);
    boolean oneLine = header.rows() == 1 || header.columns() == 1;
    if (!header.array() || !oneLine || header.entries() != rows) {
      String form = header.array() ? "an array" : "a coordinate matrix";
      throw input.fault(
          "a partition of this matrix is an array of %s x 1, not %s of %s x %s"
              .formatted(rows, form, header.rows(), header.columns()));
    }
  }

  private record PartLines(long records, int ranks) implements LineFormat {
    @Override
    public void read(FieldScanner line, Entries.Builder into) {
      // NumPy and MATLAB save whole numbers as 1.0000000e+00 unless they are told otherwise.
      double part = line.nextDouble("part");
      if (line.hasField()) {
        throw new BadInputException(
            "the line has an extra field, %s; a partition file has one part a line"
                .formatted(line.quoteField()));
      }
      if (part != Math.rint(part)) {
        throw new BadInputException("the part " + part + " is not a whole number");
      }
      if (part < 0 || part >= ranks) {
        throw new BadInputException(
            String.format(
                Locale.ROOT,
                "part %.0f is outside 0 to %d; parts count from 0, and the job has %d %s",
                part,
                ranks - 1,
                ranks,
                ranks == 1 ? "rank" : "ranks"));
      }
      into.add(0, 0, part);
    }

    @Override
    public boolean isRowByRow() {
      return true;
    }

    @Override
    public String miscount(long found) {
      return found > records
          ? "more lines than the " + records + " rows of the matrix; give one part for each row"
          : "the file ends after the parts of " + found + " rows, but the matrix has " + records;
    }
  }
}
