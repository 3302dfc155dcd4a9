package rapnet.app.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.stream.Stream;
import rapnet.threads.Workers;

/** Reads an edge list. Its vertices become rows in the order of their numbers. */
final class EdgeList {
  // This covers the edges, their reverses, and the matrices that they are sorted into.
  private static final int PEAK_BYTES_PER_EDGE = 120;

  private EdgeList() {}

  /** Collective. Reads the whole file, since only then is the number of vertices known. */
  static EntrySource open(Input input, Workers workers, Table table, ReadOptions options) {
    EdgeComments comments = EdgeComments.of(table);
    EdgeLines lines = EdgeLines.of(input.path(), table);
    input.skipLines(table.linesAbove());
    TextBody body = new TextBody(input, workers, lines);
    Queue<Entries> batches = body.readAll(PEAK_BYTES_PER_EDGE);
    long edges = body.recordsRead();
    Numbering vertices =
        Numbering.replace(
            input.comm(),
            batches.stream()
                .flatMap(batch -> Stream.of(batch.markedRow(), batch.column()))
                .toList());
    if (options.graph() != ReadOptions.Graph.EDGES
        && table.names().isEmpty()
        && mayBeginWithSizes(table, vertices.last(), edges)) {
      throw table.fault(
          input.path(),
          "this line counts the lines after it, so it may be a size line and not an edge; add the Matrix Market banner, make the line a comment, or give --format edges");
    }
    List<String> notes = new ArrayList<>();
    if (table.titles() > 0) {
      notes.add("the text above line %s is taken as a title".formatted(table.linesAbove() + 1));
    }
    if (comments.contradicts(edges)) {
      notes.add(
          "its comments promise %s edges, but it lists %s; was it cut short?"
              .formatted(comments.edges().orElseThrow(), edges));
    }
    String what =
        "an edge list, "
            + (lines.weight() >= 0 ? "weighted by column " + (lines.weight() + 1) + ", " : "");
    long rows = vertices.rows().total();
    EntrySource.Shape shape =
        new EntrySource.Shape(rows, rows, edges, false, input.path().toString());
    return new EntrySource("edge list", shape, EntrySource.Batches.draining(batches), notes)
        .completedBy(
            listed -> {
              MatrixFile file = listed.withVertices(vertices.nameOfRow());
              return options.direction() == ReadOptions.Direction.BY_CONTENT
                  ? chooseDirection(workers, file, comments.direction(), what)
                  : file.noting(
                      what + "read as " + options.direction().name().toLowerCase(Locale.ROOT));
            });
  }

  /** Follows the file's comments, or else what its edges suggest, and notes the choice. */
  private static MatrixFile chooseDirection(
      Workers workers, MatrixFile file, ReadOptions.Direction stated, String what) {
    if (stated == ReadOptions.Direction.DIRECTED) {
      return file.noting(what + "directed as its comments say; --undirected mirrors every edge");
    }
    ReverseEdges reverses = new ReverseEdges(workers, file.matrix());
    if (stated == ReadOptions.Direction.UNDIRECTED) {
      return reverses.symmetrised(file.noting(what + "undirected as its comments say"));
    }
    if (reverses.unpaired() == 0) {
      return file.noting(what + "with every edge in both directions");
    }
    if (reverses.paired() > 0) {
      return file.noting(
          what
              + "taken as directed, since only some edges lead both ways; --undirected mirrors the rest");
    }
    return reverses.symmetrised(
        file.noting(
            what
                + "taken as undirected, since no edge is listed both ways; --directed keeps it as listed"));
  }

  /** A first line "vertices edges" or "rows columns entries" would pass for an edge. */
  private static boolean mayBeginWithSizes(Table table, long lastVertex, long edges) {
    List<String> first = table.rows().stream().findFirst().orElse(List.of());
    return edges > 1
        && first.size() > 1
        && first.getLast().equals(Long.toString(edges - 1))
        && first.contains(Long.toString(lastVertex))
        && first.stream().allMatch(cell -> cell.matches("\\d{1,18}"))
        && table.rows().stream()
            .map(List::getFirst)
            .allMatch(
                cell ->
                    cell.matches("\\d{1,18}")
                        && Long.parseLong(cell) <= Long.parseLong(first.getFirst()));
  }
}
