package rapnet.app.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.app.gallery.Problem;
import rapnet.text.Escapes;

/**
 * What every run of a study solves.
 *
 * @param problem null for a file; in a weak study, the share of one rank
 * @param series for a weak study of files, the one for each number of ranks
 * @param options for {@code rapnet solve}, a strong study's file among them
 * @param repeat the value of {@code --repeat} in those options
 */
public record Workload(
    Scaling scaling,
    String name,
    @Nullable Problem problem,
    Map<Integer, Path> series,
    List<String> options,
    int repeat) {

  /** Whether the problem stays the same, or grows with the ranks. */
  public enum Scaling {
    STRONG,
    WEAK
  }

  /** The arguments of the launcher. */
  List<String> arguments(Run run) {
    List<String> words = new ArrayList<>(List.of("solve", "--report", run.report().toString()));
    if (problem != null) {
      long copies = scaling == Scaling.WEAK ? run.ranks() : 1;
      long rows = (long) Math.min(Long.MAX_VALUE, (double) problem.rows() * copies);
      words.addAll(List.of("--problem", new Problem(problem.family(), rows).toString()));
    }
    Optional.ofNullable(series.get(run.ranks())).ifPresent(file -> words.add(file.toString()));
    words.addAll(options);
    return words;
  }

  String title() {
    return scaling == Scaling.WEAK
        ? "Weak scaling of "
            + Escapes.line(name)
            + (series.isEmpty() ? " a rank" : " and its series")
        : "Strong scaling of " + Escapes.line(name);
  }

  String warmth() {
    return repeat > 1 ? "warm" : "cold";
  }

  String warmthInWords() {
    return repeat > 1
        ? String.format(Locale.ROOT, "Times are warm: the last of %d solves in each JVM.", repeat)
        : "Times are cold: the first solve in a fresh JVM. --repeat 3 gives warm ones.";
  }
}
