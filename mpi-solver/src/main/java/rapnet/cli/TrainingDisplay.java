package rapnet.cli;

import java.io.PrintWriter;
import java.util.Locale;
import rapnet.train.Checkpoint;
import rapnet.train.Score;

/** Shows training: a line for each validation, and at a terminal a progress bar. */
final class TrainingDisplay implements AutoCloseable {
  private final PrintWriter out;
  private final int steps;
  private final Status status;
  private double lossSum;
  private int losses;
  private int skipped;

  TrainingDisplay(Job job, Checkpoint from) {
    out = job.out();
    steps = from.recipe().steps();
    status = job.status();
    status.begin("training");
  }

  void stepped(int step, double loss) {
    if (Double.isNaN(loss)) {
      skipped++;
    } else {
      lossSum += loss;
      losses++;
    }
    status.advance((double) step / steps, () -> "step " + step + " of " + steps);
  }

  void validated(Score score, Checkpoint checkpoint) {

    out.printf(
        Locale.ROOT,
        "step %d of %d: loss %.4f, validation iterations %s%s%s%n",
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
    status.end();
  }
}
