package rapnet.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rapnet.threads.Workers;

/** Reads an edge list. Its vertices become rows in the order of their numbers. */
final class EdgeListSource implements EntrySource {
  // The edges, their images, and the matrices that they are sorted into.
  private static final int PEAK_BYTES_PER_EDGE = 120;

  private final Input input;
  private final Workers workers;
  private final Table table;
  private final EdgeComments comments;
  private final EdgeLines lines;
  private final ReadOptions.Direction asked;
  private final HeldEntries edges;
  private final Numbering vertices;

  /** Collective. */
  EdgeListSource(Input input, Workers workers, Table table, ReadOptions options) {
    this.input = input;
    this.workers = workers;
    this.table = table;
    comments = EdgeComments.of(table);
    lines = EdgeLines.of(input.path(), table);
    asked = options.direction();
    input.skipLines(table.linesAbove());
    edges =
        new HeldEntries(
            input, new TextBody(input, workers, lines, table.linesAbove()), PEAK_BYTES_PER_EDGE);
    vertices =
        Numbering.replace(
            input.comm(),
            edges.stream().flatMap(batch -> Stream.of(batch.markedRow(), batch.column())).toList());
    if (options.graph() != ReadOptions.Graph.EDGES && table.names().isEmpty()) {
      refuseSizeLine();
    }
  }

  @Override
  public Shape shape() {
    long count = vertices.rows().total();
    return new Shape(count, count, edges.records(), false, input.path().toString());
  }

  @Override
  public String format() {
    return "edge list";
  }

  @Override
  public @Nullable Entries next() {
    return edges.next();
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (table.titles() > 0) {
      notes.add("the text above line %s is taken as a title".formatted(table.linesAbove() + 1));
    }
    if (comments.contradicts(edges.records())) {
      notes.add(
          "its comments promise %s edges, but it lists %s; was it cut short?"
              .formatted(comments.edges().orElseThrow(), edges.records()));
    }
    return notes;
  }

  @Override
  public MatrixFile complete(MatrixFile listed) {
    MatrixFile file = listed.withVertices(vertices.nameOfRow());
    String what =
        "an edge list, "
            + (lines.weight() >= 0 ? "weighted by column " + (lines.weight() + 1) + ", " : "");
    if (asked != ReadOptions.Direction.BY_CONTENT) {
      return file.noting(what + "read as " + asked.name().toLowerCase(Locale.ROOT));
    }
    if (comments.direction() == ReadOptions.Direction.DIRECTED) {
      return file.noting(what + "directed as its comments say; --undirected mirrors every edge");
    }
    Mirrors mirrors = new Mirrors(workers, file.matrix());
    if (comments.direction() == ReadOptions.Direction.UNDIRECTED) {
      return mirrors.symmetrised(file.noting(what + "undirected as its comments say"));
    }
    if (mirrors.unpaired() == 0) {
      return file.noting(what + "with every edge in both directions");
    }
    if (mirrors.paired() > 0) {
      return file.noting(
          what
              + "taken as directed, since only some edges lead both ways; --undirected mirrors the rest");
    }
    return mirrors.symmetrised(
        file.noting(
            what
                + "taken as undirected, since no edge is listed both ways; --directed keeps it as listed"));
  }

  @Override
  public void close() {
    input.close();
  }

  /** A first line "vertices edges" or "rows columns entries" would pass for an edge. */
  private void refuseSizeLine() {
    List<String> first = table.rows().stream().findFirst().orElse(List.of());
    String last = Long.toString(vertices.last());
    String others = Long.toString(edges.records() - 1);
    if (edges.records() > 1
        && first.size() > 1
        && first.getLast().equals(others)
        && first.contains(last)
        && first.stream().allMatch(cell -> cell.matches("\\d{1,18}"))
        && coversTheRest(Long.parseLong(first.getFirst()))) {
      throw FileFaults.at(
          input.path(),
          table.linesAbove() + 1L,
          "this line counts the lines after it, so it may be a size line and not an edge; add the Matrix Market banner, make the line a comment, or give --format edges");
    }
  }

  private boolean coversTheRest(long size) {
    return table.rows().stream()
        .skip(1)
        .map(List::getFirst)
        .allMatch(cell -> cell.matches("\\d{1,18}") && Long.parseLong(cell) <= size);
  }
}
