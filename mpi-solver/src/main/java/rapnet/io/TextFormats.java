package rapnet.io;

import java.util.List;
import java.util.Optional;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/** Tells the text formats apart by their first lines. All of it is collective. */
final class TextFormats {
  private static final int WIDEST_METIS_HEADER = 4;

  private TextFormats() {}

  static EntrySource matrix(Input input, Workers workers, ReadOptions options) {
    if (options.graph() == ReadOptions.Graph.METIS) {
      return new MetisSource(input, workers);
    }
    if (options.graph() == ReadOptions.Graph.EDGES) {
      return new EdgeListSource(input, workers, table(input), options);
    }
    if (isMatrixMarket(input)) {
      return new MatrixMarketSource(input, workers);
    }
    Table table = Table.of(input.sample());
    if (isMetis(input, table)) {
      return new MetisSource(input, workers);
    }
    if (hasLostItsBanner(input, table)) {
      return new MatrixMarketSource(input, workers);
    }
    return table(input).width() == 1
        ? new VectorTableSource(input, workers, table, Optional.empty())
        : new EdgeListSource(input, workers, table, options);
  }

  static EntrySource vectors(Input input, Optional<long[]> vertices) {
    if (isMatrixMarket(input) || hasLostItsBanner(input, Table.of(input.sample()))) {
      return new MatrixMarketSource(input, Workers.SERIAL);
    }
    return new VectorTableSource(input, Workers.SERIAL, table(input), vertices);
  }

  /** An empty file goes there too, to be called so. */
  private static boolean isMatrixMarket(Input input) {
    TextSample sample = input.sample();
    return !input.member().isEmpty()
        || MatrixMarketHeader.isAnnouncedBy(input.head())
        || sample.lines().stream().allMatch(String::isBlank)
        || sample.lines().stream()
            .limit(sample.firstWithData() + 2L)
            .anyMatch(MatrixMarketHeader::resemblesBanner);
  }

  /** Under that name, only a table that cannot be a body without its banner is read. */
  private static boolean hasLostItsBanner(Input input, Table table) {
    boolean plainTable =
        table.width() > 0
            && table.rows().stream().allMatch(row -> row.size() == table.width())
            && (table.width() < 3 || !table.names().isEmpty());
    return !plainTable && FileNames.hasExtension(input.path(), "mtx", "mm");
  }

  private static boolean isMetis(Input input, Table table) {
    TextSample sample = input.sample();
    if (table.width() == 0
        || table.dialect().separator() != ' '
        || table.linesAbove() != sample.firstWithData()) {
      return false;
    }
    List<String> header = Dialect.BLANKS.cells(sample.lines().get(table.linesAbove()));
    if (header.size() < 2
        || header.size() > WIDEST_METIS_HEADER
        || !header.stream().allMatch(cell -> cell.matches("\\d+"))) {
      return false;
    }
    long regular = table.rows().stream().filter(row -> row.size() == header.size()).count();
    boolean named = FileNames.hasExtension(input.path(), "graph", "mgraph", "metis", "chaco");
    if (regular == table.rows().size()) {
      // Lines as long as the header are edges, unless the graph is regular. Its name may settle it.
      return MetisSource.fits(sample) && (sample.isWhole() || named || isRegular(header));
    }
    boolean whole =
        table.rows().stream().flatMap(List::stream).allMatch(cell -> cell.matches("\\d+"));
    return named
        || MetisSource.fits(sample)
        || (whole
            && 2 * regular < table.rows().size()
            && table.width() > 1
            && !FileNames.hasExtension(input.path(), "mtx", "mm"));
  }

  /** Whether the header's counts give each vertex as many neighbours as the header has fields. */
  private static boolean isRegular(List<String> header) {
    return 2 * Double.parseDouble(header.get(1))
        == header.size() * Double.parseDouble(header.get(0));
  }

  private static Table table(Input input) {
    TextSample sample = input.sample();
    Table table = Table.of(sample);
    if (table.width() > 0) {
      return table;
    }
    int first = sample.firstWithData();
    if (first == sample.lines().size()) {
      throw new BadInputException(input.path() + ": the file holds no data, only comments");
    }
    throw FileFaults.at(
        input.path(),
        first + 1L,
        "no numbers follow %s; expected Matrix Market, PETSc binary, hypre IJ, .npz, .npy, a METIS graph, an edge list of vertex numbers, or columns of values"
            .formatted(FileFaults.quote(sample.lines().get(first))));
  }
}
