package rapnet.app.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rapnet.fault.BadInputException;

/**
 * The lines of an edge list. Entries hold the file's own vertex numbers.
 *
 * @param weight the column of the weights, or -1 if there is none
 * @param width the columns that a line may have
 * @param hasAttributes whether a line ends in a dictionary, as NetworkX writes it
 */
record EdgeLines(
    Dialect dialect, int source, int target, int weight, int width, boolean hasAttributes)
    implements LineFormat {
  private static final Pattern SOURCE =
      Pattern.compile("(source|src|from|start|tail|origin|row).*|[ui]|(node|vertex|id).?1");
  private static final Pattern TARGET =
      Pattern.compile(
          "(target|dst|dest|head|col).*|(to|end)([\\W_].*|node.*|id)?|[vj]|(node|vertex|id).?2");
  private static final Pattern WEIGHT = Pattern.compile(".*weight.*|w|wt|val|value|data");
  private static final Pattern NO_WEIGHT =
      Pattern.compile(".*(time|date|year|label|type|unixts).*|t|ts|id|index|key|edge.?id");
  private static final Pattern WEIGHT_ATTRIBUTE =
      Pattern.compile("['\"]weight['\"]\\s*:\\s*(?:[\\w.]+\\()?([^,)}]*)");

  /** Finds the columns by their headings or, without any, by their order. */
  static EdgeLines of(Path path, Table table) {
    Dialect dialect = table.dialect();
    if (table.rows().stream().anyMatch(row -> row.size() > 2 && row.get(2).startsWith("{"))) {
      return new EdgeLines(dialect, 0, 1, -1, 2, true);
    }
    List<String> names = names(table);
    int width = Math.max(table.width(), names.size());
    List<Integer> free =
        IntStream.range(table.hasRowLabels() ? 1 : 0, width)
            .filter(column -> !table.isUnused(column))
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    int weight = takeNamed(free, names, WEIGHT);
    int source = takeNamed(free, names, SOURCE);
    int target = takeNamed(free, names, TARGET);
    if (free.size() + (source < 0 ? 0 : 1) + (target < 0 ? 0 : 1) < 2) {
      throw table.fault(path, "an edge needs two vertex numbers");
    }
    source = source < 0 ? free.removeFirst() : source;
    target = target < 0 ? free.removeFirst() : target;
    if (weight < 0) {
      free.removeIf(
          column ->
              !names.isEmpty()
                  && (!table.isNumeric(column) || NO_WEIGHT.matcher(names.get(column)).matches()));
      weight = onlyWeight(path, table, free);
    }
    return new EdgeLines(dialect, source, target, weight, width, false);
  }

  @Override
  public void read(FieldScanner line, Entries.Builder into) {
    long from = 0;
    long to = 0;
    double value = 1;
    for (int column = 0; column < width; column++) {
      if (column == source) {
        from = line.nextLong("first vertex");
      } else if (column == target) {
        to = line.nextLong("second vertex");
      } else if (column == weight) {
        value = line.nextDouble("weight");
      } else {
        String _ = line.nextText();
      }
    }
    if (hasAttributes) {
      value = weightIn(line.restOfLine().strip());
    } else if (line.hasField()) {
      throw new BadInputException(
          "the line has an extra field, %s; the edge list began with %s a line"
              .formatted(line.quoteField(), width));
    }
    into.add(from, to, value);
  }

  private double weightIn(String attributes) {
    if (!attributes.matches("\\{.*}")) {
      throw new BadInputException(
          "expected attributes in braces, not " + FileFaults.quote(attributes));
    }
    Matcher found = WEIGHT_ATTRIBUTE.matcher(attributes);
    return found.find() ? NumberSyntax.value("weight", found.group(1), NumberSyntax.Mark.POINT) : 1;
  }

  /** SNAP puts its headings in the last comment. */
  private static List<String> names(Table table) {
    if (!table.names().isEmpty() || table.comments().isEmpty()) {
      return table.names();
    }
    List<String> words =
        List.of(table.comments().getLast().replaceFirst("^\\W+", "").strip().split("[\\s,;]+", -1));
    boolean headings =
        words.size() == table.width()
            && words.stream().anyMatch(SOURCE.asMatchPredicate())
            && words.stream().anyMatch(TARGET.asMatchPredicate());
    return headings ? words : List.of();
  }

  private static int takeNamed(List<Integer> free, List<String> names, Pattern name) {
    for (int at = 0; at < free.size() && !names.isEmpty(); at++) {
      if (name.matcher(names.get(free.get(at))).matches()) {
        return free.remove(/* index */ at);
      }
    }
    return -1;
  }

  private static int onlyWeight(Path path, Table table, List<Integer> candidates) {
    if (candidates.size() > 1 && !EdgeComments.of(table).isKonect()) {
      throw table.fault(
          path,
          "in an edge list of %s columns it is unclear which is the weight; add a row of headings such as source, target, weight, time, or save a dense matrix as Matrix Market or .npy"
              .formatted(table.width()));
    }
    return candidates.isEmpty() ? -1 : candidates.getFirst();
  }
}
