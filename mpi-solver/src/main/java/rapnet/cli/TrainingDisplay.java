package rapnet.cli;

import java.io.Console;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import rapnet.train.Checkpoint;
import rapnet.train.Score;

/** Shows training: a line for each validation, and at a terminal a progress bar. */
final class TrainingDisplay implements AutoCloseable {
  private final PrintWriter out;
  private final int steps;
  private final @Nullable ProgressBar bar;
  private double lossSum;
  private int losses;
  private int skipped;

  TrainingDisplay(Job job, Checkpoint from) {
    out = job.out();
    steps = from.recipe().steps();
    boolean watched =
        job.comm().rank() == 0
            && Optional.ofNullable(System.console()).filter(Console::isTerminal).isPresent();
    bar =
        watched
            ? new ProgressBarBuilder()
                .setTaskName("training")
                .setInitialMax(steps)
                .startsFrom(from.step(), Duration.ZERO)
                .setStyle(ProgressBarStyle.ASCII)
                .clearDisplayOnFinish()
                .build()
            : null;
  }

  void stepped(int step, double loss) {
    if (Double.isNaN(loss)) {
      skipped++;
    } else {
      lossSum += loss;
      losses++;
    }
    if (bar != null) {
      bar.stepTo(step);
    }
  }

  void validated(Score score, Checkpoint checkpoint) {
    String eraseBar = bar == null ? "" : "\r\033[K";
    out.printf(
        Locale.ROOT,
        "%sstep %d of %d: loss %.4f, validation iterations %s%s%s%n",
        eraseBar,
        checkpoint.step(),
        steps,
        lossSum / losses,
        score.describe(""),
        skipped == 0 ? "" : ", " + skipped + " steps skipped as not finite",
        score.equals(checkpoint.bestScore()) ? ", the best so far" : "");
    lossSum = 0;
    losses = 0;
    skipped = 0;
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
