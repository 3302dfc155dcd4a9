package rapnet.app.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** RAPNet on geometric3d beside three models that were each trained without one of its parts. */
final class AblationStudy {
  static final String FAMILY = "geometric3d";

  private static final List<String> PARTS = List.of("transfers", "coarse", "mixing");
  private static final Map<Integer, List<Integer>> PAPER =
      Map.of(
          128_000,
          List.of(59, 99, 83, 68),
          256_000,
          List.of(64, 108, 91, 74),
          512_000,
          List.of(71, 113, 98, 81));

  private AblationStudy() {}

  /** Collective. */
  static void run(FamilyStudy study, Experiment experiment, Markdown page) {
    List<ComparedMethod> methods =
        new ArrayList<>(List.of(ComparedMethod.learned(FamilyTables.RAPNET, FAMILY)));
    PARTS.forEach(
        part ->
            methods.add(ComparedMethod.learned("Without " + part, FAMILY + "-without-" + part)));
    List<List<String>> lines = new ArrayList<>();
    for (Experiment.Size size : experiment.sizes()) {
      Row row = study.measure(experiment, size, methods);
      List<Integer> paper = PAPER.get(size.rows());
      List<String> cells = new ArrayList<>(List.of(row.label()));
      for (int i = 0; i < methods.size(); i++) {
        String ours = Markdown.number(row.columns().get(i).meanIterations(Protocol.ALONE), 0);
        cells.add(Markdown.beside(ours, paper == null ? "" : paper.get(i).toString()));
      }
      lines.add(cells);
    }
    page.table(
        "Ablation",
        "Mean iterations alone.",
        Stream.concat(Stream.of("Problem"), methods.stream().map(ComparedMethod::title)).toList(),
        lines);
  }
}
