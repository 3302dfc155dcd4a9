package rapnet.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;

/**
 * Reads and writes vectors of one or more columns, held as {@code [column][owned row]}. Only rank 0
 * needs to see the file; failures reach every rank.
 */
public final class VectorFiles {
  private static final int MOST_COLUMNS = 100_000;

  private VectorFiles() {}

  /** Collective. The file must have as many rows as the layout, and at least one column. */
  public static double[][] read(RowLayout rows, Path path) {
    try (EntrySource source = Readers.vectors(rows.comm(), path, Optional.empty())) {
      return read(rows, source);
    }
  }

  /** Collective. Vectors of that matrix, whose rows a table may name by their vertex numbers. */
  public static double[][] read(MatrixFile of, Path path) {
    try (EntrySource source = Readers.vectors(of.matrix().comm(), path, of.vertices())) {
      return read(of.matrix().rows(), source);
    }
  }

  static double[][] read(RowLayout rows, EntrySource source) {
    Together.run(rows.comm(), () -> check(source.shape(), rows));
    // A column is allocated only when the file proves to hold it.
    double[][] columns = new double[(int) source.shape().columns()][0];
    Delivery delivery = new Delivery(rows, source.shape().mostEntries());
    for (Entries batch = source.next(); batch != null; batch = source.next()) {
      delivery.send(batch, mine -> add(mine, columns, rows));
    }
    Arrays.setAll(columns, column -> allocated(columns, column, rows));
    return columns;
  }

  /** Collective. Fails as {@link #write} would for a bad extension or place, and writes nothing. */
  public static void checkWritable(Communicator comm, Path path) {
    Writers.checkVectors(comm, path);
  }

  /** Collective. Writes in the format that the extension names. */
  public static void write(Path path, RowLayout rows, double[][] columns) {
    Writers.vectors(path, rows, Optional.empty(), columns);
  }

  /** Collective. Vectors of that matrix, with its vertex numbers where the format has room. */
  public static void write(Path path, MatrixFile of, double[][] columns) {
    Writers.vectors(path, of.matrix().rows(), of.vertices(), columns);
  }

  private static void add(Entries mine, double[][] columns, RowLayout rows) {
    for (int entry = 0; entry < mine.size(); entry++) {
      double[] column = allocated(columns, (int) mine.column()[entry], rows);
      column[(int) (mine.row(entry) - rows.first())] += mine.value()[entry];
    }
  }

  private static double[] allocated(double[][] columns, int column, RowLayout rows) {
    if (columns[column].length < rows.owned()) {
      columns[column] = new double[rows.owned()];
    }
    return columns[column];
  }

  private static String advice(EntrySource.Shape shape, long rows) {
    if (shape.columns() == rows) {
      return "; transpose it";
    }
    return shape.rows() == rows + 1
        ? "; if its first line is a size or a heading, make that a comment"
        : "";
  }

  private static void check(EntrySource.Shape shape, RowLayout rows) {
    String found =
        "%s: a vector of %s x %s".formatted(shape.place(), shape.rows(), shape.columns());
    if (shape.rows() != rows.total()) {
      String advice = advice(shape, rows.total());
      throw new BadInputException(
          found + " does not fit a matrix of " + rows.total() + " rows" + advice);
    }
    if (shape.columns() < 1 || shape.columns() > MOST_COLUMNS) {
      throw new BadInputException(found + " is refused; give 1 to " + MOST_COLUMNS + " columns");
    }
    HeapLimit.require((double) Double.BYTES * rows.owned() * shape.columns(), found);
  }
}
