package rapnet.app.cli;

import com.google.errorprone.annotations.FormatMethod;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.ParseResult;
import rapnet.Krylov;
import rapnet.krylov.StopReason;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.StopRule;

/** Says what to try after a solve that failed, and nothing that it has tried. */
final class NextSteps {
  private static final List<String> METHOD_OPTIONS =
      List.of(
          "--method", "--model", "--levels", "--sweeps", "--cycle", "--coarse", "--overcorrection");
  // A residual that stops below this has probably met rounding errors.
  private static final double NEAR_ROUNDING = 1e-7;
  // A method that needs more iterations than this does not suit the matrix.
  private static final int SLOW = 200;
  private static final double LOOSEST_TOLERANCE = 0.1;
  private static final int HOPELESS = 100_000;
  private static final int LONG_RESTART = 200;

  private final SolveRun run;
  private final StopRule rule;
  private final ParseResult command;
  private final ColumnOutcome failed;
  private final List<String> steps = new ArrayList<>();

  private NextSteps(SolveRun run, StopRule rule, ParseResult command) {
    this.run = run;
    this.rule = rule;
    this.command = command;
    failed =
        run.result().columns().stream()
            .filter(column -> column.reason() == run.result().reason())
            .max(Comparator.comparingDouble(ColumnOutcome::relativeResidual))
            .orElseThrow();
  }

  /** A line for each step, the most promising first; none if the solve converged. */
  static List<String> after(SolveRun run, StopRule rule, ParseResult command) {
    if (run.result().converged()) {
      return List.of();
    }
    NextSteps next = new NextSteps(run, rule, command);
    next.suggest(run.result().reason());
    return List.copyOf(next.steps);
  }

  private void suggest(StopReason reason) {
    switch (reason) {
      case INTERRUPTED -> add("%s", resuming());
      case TIME_LIMIT ->
          add(
              "raise --time-limit%s",
              failed.iterations() == 0
                  ? ": reading and set-up used all of it"
                  : ", or " + resuming());
      case MAX_ITERATIONS -> afterTheLimit();
      case INCONSISTENT -> afterInconsistency();
      case STAGNATED -> afterStagnation();
      default -> otherMethods();
    }
  }

  private void afterTheLimit() {
    double needed = iterationsNeeded();
    if (needed < HOPELESS) {
      add(
          "at its recent rate it needs about %d iterations: raise --max-iterations, or %s",
          Math.round(needed), resuming());
    } else if (failed.iterations() < SLOW) {
      add("raise --max-iterations, or %s", resuming());
    }
    if (failed.iterations() >= SLOW || (needed > SLOW && Double.isFinite(needed))) {
      otherMethods();
    }
  }

  private void afterInconsistency() {
    if (failed.projected().isEmpty()) {
      add("use --project to solve for the part of the right-hand side that has a solution");
    }
    add(
        "if a solution should exist, look for a missing boundary condition, or for sources that do not balance");
  }

  private void afterStagnation() {
    double reached =
        failed.projected().orElse(failed.otherRows().orElse(failed.relativeResidual()));
    double safe = 2 * Math.max(reached, failed.attainable().orElse(0));
    boolean rounded = failed.attainable().isPresent() || reached < NEAR_ROUNDING;
    if (rounded && safe > rule.tolerance() && safe < LOOSEST_TOLERANCE) {
      add(
          "the residual stopped at %.1e, about all that double precision allows for this system: use --tol 1e%d",
          reached, (int) Math.ceil(Math.log10(safe)));
    } else {
      otherMethods();
    }
  }

  private void otherMethods() {
    otherIteration();
    List<String> named = METHOD_OPTIONS.stream().filter(this::isChosen).toList();
    boolean fallsBack = !given("--fallback").equals("off");
    if (!fallsBack) {
      add("leave out --fallback off, so that the solve may move to a safer method");
    }
    if (!named.isEmpty() && run.result().fallbacks().isEmpty()) {
      add(
          "leave out %s, so that the solver chooses, and moves on from a slow method",
          String.join(" and ", named));
    }
    if (run.stiff() && run.matrix().nearNull().isEmpty()) {
      add(
          "if this is elasticity or another vector PDE, give --coordinates, or --near-null with --block-size");
    }
    if (!run.result().fallbacks().isEmpty()
        && !given("--rhs").startsWith("manufactured")
        && !given("--rhs").isEmpty()
        && !command.hasMatchedOption("--project")) {
      add(
          "if --rhs manufactured converges, the matrix is probably singular, with this right-hand side outside its range: then use --project");
    }
    add("run rapnet info on the matrix, which shows what troubles a solve");
  }

  private void otherIteration() {
    Krylov krylov = run.plan().krylov();
    StopReason reason = failed.reason();
    if (krylov == Krylov.GMRES) {
      if (run.plan().restart() < Math.min(LONG_RESTART, failed.iterations())) {
        add(
            "use --restart %d: GMRES loses ground at each restart, though a longer one takes more memory",
            LONG_RESTART);
      }
    } else if (krylov == Krylov.NONE) {
      add(
          "leave out --krylov none: a Krylov method often converges where the cycle alone does not");
    } else if (krylov == Krylov.BICGSTAB) {
      add("use --krylov gmres, which is more robust than BiCGStab");
    } else if (!run.symmetric() || reason == StopReason.INDEFINITE) {
      add(
          "use --krylov gmres: CG needs a %s matrix",
          run.symmetric() ? "definite preconditioner and" : "symmetric");
    }
  }

  /**
   * In all, if the lowest residual went on falling as in the second half; infinite if it did not
   * fall.
   */
  private double iterationsNeeded() {
    double[] history = failed.history();
    int half = (history.length - 1) / 2;
    double earlier = Arrays.stream(history, 0, half + 1).min().orElseThrow();
    double lowest = Arrays.stream(history).min().orElseThrow();
    if (!(lowest < earlier && lowest > rule.tolerance())) {
      return Double.POSITIVE_INFINITY;
    }
    double gainEach = Math.log(earlier / lowest) / (history.length - 1 - half);
    return failed.iterations() + Math.ceil(Math.log(lowest / rule.tolerance()) / gainEach);
  }

  private String resuming() {
    Path output = command.matchedOptionValue("--output", null);
    return output == null
        ? "add -o FILE, from which a later solve can go on with --guess FILE"
        : "go on from here with --guess " + output;
  }

  private boolean isChosen(String option) {
    return command.hasMatchedOption(option) && !given(option).equals("auto");
  }

  /** In lower case, and empty if the option is absent. */
  private String given(String option) {
    return String.valueOf(command.<Object>matchedOptionValue(option, "")).toLowerCase(Locale.ROOT);
  }

  @FormatMethod
  private void add(String format, Object... arguments) {
    steps.add(String.format(Locale.ROOT, format, arguments));
  }
}
