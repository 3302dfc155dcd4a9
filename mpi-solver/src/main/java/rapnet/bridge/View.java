package rapnet.bridge;

import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;
import rapnet.config.Labels;
import rapnet.platform.Platform;
import rapnet.precond.Preconditioner;
import rapnet.solve.Plan;
import rapnet.solve.Setup;
import rapnet.solve.StopRule;

/** The text of {@code rapnet_view}. */
final class View {
  private final StringBuilder text = new StringBuilder();

  View(Platform platform) {
    line(
        "running   ranks %d, threads %d, %s",
        platform.comm().size(), platform.workers().threads(), platform.describeBackend());
  }

  void notSetUp() {
    line("method    not set up yet");
  }

  void setup(Setup setup, boolean cycleOnly) {
    Plan plan = setup.plan();
    String method = cycleOnly ? Labels.of(plan.method()) + ", the cycle alone" : plan.describe();
    line("method    %s%s", method, plan.explain());
    setup.describeCycle().ifPresent(cycle -> line("cycle     %s", cycle));
    List<Preconditioner.LevelSize> levels = setup.preconditioner().levels();
    line(
        "levels    %d, operator complexity %.3f",
        levels.size(), setup.preconditioner().operatorComplexity());
    for (int depth = 0; depth < levels.size(); depth++) {
      line(
          "  level %d: %d rows, %d nonzeros",
          depth, levels.get(depth).rows(), levels.get(depth).entries());
    }
  }

  void stopRule(StopRule rule) {
    line(
        "stop      tolerance %.3g, absolute %.3g, at most %d iterations",
        rule.tolerance(), rule.absoluteTolerance(), rule.maxIterations());
  }

  void fallbacks(List<String> fallbacks) {
    fallbacks.forEach(fallback -> line("fallback  %s", fallback));
  }

  @Override
  public String toString() {
    return text.toString();
  }

  @FormatMethod
  private void line(String format, Object... arguments) {
    text.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
