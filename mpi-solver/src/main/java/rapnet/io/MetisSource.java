package rapnet.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/** Reads a METIS graph as its adjacency matrix, and holds it to its header. */
final class MetisSource implements EntrySource {
  private static final String SHIFTED =
      "; in a METIS graph every line is a vertex, a blank one too";

  private final Input input;
  private final Workers workers;
  private final int headerLine;
  private final MetisLines lines;
  private final TextBody body;
  private long listed;

  /** Collective. */
  MetisSource(Input input, Workers workers) {
    this.input = input;
    this.workers = workers;
    TextSample sample = input.sample();
    headerLine = sample.firstWithData() + 1;
    try {
      lines = MetisLines.of(sample.lines().stream().skip(headerLine - 1L).findFirst().orElse(""));
    } catch (BadInputException fault) {
      throw FileFaults.at(input.path(), headerLine, String.valueOf(fault.getMessage()));
    }
    long bytes = input.mostBytes();
    if (lines.vertices() > bytes || lines.edges() > bytes) {
      throw FileFaults.at(
          input.path(),
          headerLine,
          "the METIS header promises %s vertices and %s edges in a file of at most %s bytes"
              .formatted(lines.vertices(), lines.edges(), bytes));
    }
    input.skipLines(headerLine);
    body = new TextBody(input, workers, lines, headerLine);
  }

  /** Whether the sample is a sound graph, or the beginning of one. An edge list hardly ever is. */
  static boolean fits(TextSample sample) {
    List<String> text = sample.lines().subList(sample.firstWithData(), sample.lines().size());
    try {
      MetisLines lines = MetisLines.of(text.stream().findFirst().orElse(""));
      List<long[]> lists = new ArrayList<>();
      for (String line : text.subList(1, text.size())) {
        FieldScanner scanner = Dialect.BLANKS.scan(line);
        if (lines.isRecord(scanner)) {
          EntryList read = new EntryList(0);
          lines.read(scanner, read);
          lists.add(Arrays.stream(read.stored().column(), 0, read.size()).sorted().toArray());
        }
      }
      long listed = lists.stream().mapToLong(list -> list.length).sum();
      if (sample.isWhole() && (listed != 2 * lines.edges() || lists.isEmpty())) {
        return false;
      }
      // The last line of a part may be cut short.
      return isMutual(
          lists,
          sample.isWhole() ? lines.vertices() : Math.min(lines.vertices(), lists.size() - 1));
    } catch (BadInputException unlike) {
      return false;
    }
  }

  /** Whether each neighbour below {@code known} is another vertex, which lists this one. */
  private static boolean isMutual(List<long[]> lists, long known) {
    for (int vertex = 0; vertex < lists.size(); vertex++) {
      for (long other : lists.get(vertex)) {
        boolean answers =
            other < lists.size() && Arrays.binarySearch(lists.get((int) other), vertex) >= 0;
        if (other == vertex || (other < known && !answers)) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public Shape shape() {
    String place = FileFaults.place(input.path(), headerLine);
    return new Shape(lines.vertices(), lines.vertices(), 2 * lines.edges(), false, place);
  }

  @Override
  public String format() {
    return "METIS graph";
  }

  @Override
  public @Nullable Entries next() {
    TextBody.Batch batch = body.next();
    if (batch != null) {
      Together.run(input.comm(), () -> checkRows(batch.entries()));
      listed += input.comm().reduce((long) batch.entries().size(), Reduction.SUM);
    }
    if (listed > 2 * lines.edges() || (batch == null && listed < 2 * lines.edges())) {
      throw FileFaults.at(
          input.path(),
          headerLine,
          "the METIS header promises %s edges, each listed from both ends, but the file lists %s"
              .formatted(lines.edges(), batch == null ? "only " + listed + " neighbours" : "more"));
    }
    return batch == null ? null : batch.entries();
  }

  @Override
  public MatrixFile complete(MatrixFile read) {
    new Mirrors(workers, read.matrix()).requireSymmetric(input.path());
    return read;
  }

  @Override
  public void close() {
    input.close();
  }

  private void checkRows(Entries entries) {
    for (int entry = 0; entry < entries.size(); entry++) {
      long row = entries.row(entry);
      if (row >= lines.vertices()) {
        throw FileFaults.at(
            input.path(),
            headerLine,
            "the file has lines for more than the "
                + lines.vertices()
                + " vertices promised here"
                + SHIFTED);
      }
      if (row == entries.column()[entry]) {
        throw new BadInputException(
            input.path() + ": vertex " + (row + 1) + " lists itself" + SHIFTED);
      }
    }
  }
}
