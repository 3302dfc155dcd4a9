package rapnet.app.paper;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The tables of the seven families. The paper's figures stand in square brackets. */
final class FamilyTables {
  static final String RAPNET = "RAPNet";

  private static final List<String> TITLES =
      List.of(
          ComparedMethod.AGG.title(),
          ComparedMethod.TUNED.title(),
          ComparedMethod.SPSA.title(),
          RAPNET);

  private FamilyTables() {}

  static void write(Markdown page, List<Row> rows) {
    String counts =
        "Mean iterations alone / under GMRES(2); a failure counts as "
            + Protocol.MOST_ITERATIONS
            + ".";
    table(page, "Iterations", counts + " " + summary(rows), rows, FamilyTables::published);
    table(
        page,
        "Iterations with a random right-hand side",
        counts,
        rows,
        (_, column) -> iterations(column, Protocol.ALONE_RANDOM, Protocol.GMRES_RANDOM));
    table(
        page,
        "Share converged",
        "Per cent alone / under GMRES(2), and then the same with a random right-hand side.",
        rows,
        (_, column) -> shares(column));
    table(
        page,
        "Operator complexity",
        "The nonzeros of all levels over those of the finest.",
        rows,
        FamilyTables::complexity);
    table(
        page,
        "Set-up time",
        "Median seconds. The paper's were taken on other CPUs.",
        rows,
        (row, column) ->
            Markdown.beside(
                Markdown.number(column.setupSeconds(), 2),
                Markdown.number(pick(row.size().setupSeconds(), column), 2)));
  }

  /** Mean iterations of two protocols, with their factors if those were tuned. */
  static String iterations(Row.Column column, Protocol alone, Protocol gmres) {
    String counts = pair(column.meanIterations(alone), column.meanIterations(gmres), 0);
    Measurement any = column.samples().getFirst();
    boolean tuned = column.title().equals(ComparedMethod.TUNED.title());
    return tuned
        ? counts + " at " + pair(any.run(alone).factor(), any.run(gmres).factor(), 1)
        : counts;
  }

  static String pair(double first, double second, int decimals) {
    return Markdown.number(first, decimals) + " / " + Markdown.number(second, decimals);
  }

  static double pick(Experiment.ByMethod figures, Row.Column column) {
    if (column.title().equals(ComparedMethod.AGG.title())) {
      return figures.agg();
    }
    if (column.title().equals(ComparedMethod.SPSA.title())) {
      return figures.spsa();
    }
    return column.title().equals(RAPNET) ? figures.rapnet() : Experiment.NONE;
  }

  static String published(Row row, Row.Column column) {
    return Markdown.beside(
        iterations(column, Protocol.ALONE, Protocol.GMRES),
        pair(pick(row.size().alone(), column), pick(row.size().gmres(), column), 0));
  }

  private static String summary(List<Row> rows) {
    OptionalDouble logarithm =
        rows.stream()
            .mapToDouble(
                row ->
                    Math.log(
                        row.column(RAPNET).meanIterations(Protocol.ALONE)
                            / row.size().alone().rapnet()))
            .filter(Double::isFinite)
            .average();
    return logarithm.isEmpty()
        ? ""
        : "Alone, RAPNet needs "
            + Markdown.number(Math.exp(logarithm.getAsDouble()), 2)
            + " of the paper's iterations, as a geometric mean.";
  }

  private static String shares(Row.Column column) {
    return pair(
            100 * column.shareConverged(Protocol.ALONE),
            100 * column.shareConverged(Protocol.GMRES),
            0)
        + ", "
        + pair(
            100 * column.shareConverged(Protocol.ALONE_RANDOM),
            100 * column.shareConverged(Protocol.GMRES_RANDOM),
            0);
  }

  private static String complexity(Row row, Row.Column column) {
    Experiment.Size size = row.size();
    double paper =
        pick(
            Experiment.of(size.aggComplexity(), size.spsaComplexity(), size.aggComplexity()),
            column);
    return Markdown.beside(
        Markdown.number(column.mean(Measurement::complexity), 2), Markdown.number(paper, 2));
  }

  private static void table(
      Markdown page,
      String heading,
      String note,
      List<Row> rows,
      BiFunction<Row, Row.Column, String> cell) {
    page.table(
        heading,
        note.strip(),
        Stream.concat(Stream.of("Problem"), TITLES.stream()).toList(),
        rows.stream()
            .map(
                row ->
                    Stream.concat(
                            Stream.of(row.label()),
                            TITLES.stream().map(title -> cell.apply(row, row.column(title))))
                        .toList())
            .toList());
  }
}
