package rapnet.app.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import rapnet.app.io.AtomicFile;
import rapnet.app.train.Baseline;
import rapnet.app.train.Checkpoint;
import rapnet.app.train.Score;
import rapnet.app.train.Trainer;
import rapnet.comm.Together;

/**
 * Follows training: saves a checkpoint and prints a line at each validation, and moves the progress
 * bar.
 */
final class TrainingProgress implements Trainer.Listener {
  // Where there is no terminal for a bar, as in a batch job's log, a line shows that it runs.
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(10);

  private final Job job;
  private final Path checkpointFile;
  private final int steps;

  private double lossSum;
  private int losses;
  private int skipped;
  private List<Baseline> baselines = List.of();
  private long lastLine = System.nanoTime();

  TrainingProgress(Job job, int steps, Path checkpointFile) {
    this.job = job;
    this.steps = steps;
    this.checkpointFile = checkpointFile;
  }

  List<Baseline> baselines() {
    return baselines;
  }

  @Override
  public void compared(List<Baseline> scores) {
    baselines = scores;
    for (Baseline baseline : baselines) {
      job.say("%s: %s in validation", baseline.name(), baseline.score().describe(" iterations"));
    }
  }

  @Override
  public void stepped(int step, double loss) {
    if (Double.isNaN(loss)) {
      skipped++;
    } else {
      lossSum += loss;
      losses++;
    }
    job.status().advance((double) step / steps, () -> "step " + step + " of " + steps);
    if (System.nanoTime() - lastLine > LONGEST_SILENCE.toNanos()) {
      job.say("step %d of %d: loss %.4f", step, steps, lossSum / losses);
      lastLine = System.nanoTime();
    }
  }

  @Override
  public void validated(Score score, Checkpoint checkpoint) {
    Together.onFirstRank(
        job.comm(), () -> AtomicFile.write(checkpointFile, checkpoint.encode()::write));
    job.say(
        "step %d of %d: loss %.4f, validation iterations %s (%s)%s%s",
        checkpoint.step(),
        steps,
        lossSum / losses,
        score.describe(""),
        baselines.stream()
            .map(baseline -> baseline.name() + " " + baseline.score().brief())
            .collect(Collectors.joining(", ")),
        skipped == 0 ? "" : ", " + skipped + " steps skipped as not finite",
        score.equals(checkpoint.bestScore()) ? ", the best so far" : "");
    lossSum = 0;
    losses = 0;
    skipped = 0;
    lastLine = System.nanoTime();
  }
}
