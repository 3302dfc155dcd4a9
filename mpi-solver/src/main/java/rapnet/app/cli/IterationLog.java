package rapnet.app.cli;

import rapnet.krylov.Monitor;

/**
 * Prints a line for each iteration. Columns that step together share one, with their worst
 * residual.
 */
final class IterationLog implements Monitor {
  private final Job job;
  private final String noun;
  private final boolean single;
  private boolean introduced;
  private int iteration;
  private int first = -1;
  private int last;
  private int running;
  private double worst;

  IterationLog(Job job, String noun, int columns) {
    this.job = job;
    this.noun = noun;
    single = columns == 1;
  }

  @Override
  public void onIteration(int column, int number, double residual) {
    if (number != iteration || column <= last) {
      flush();
    }
    if (running == 0) {
      iteration = number;
      first = column;
      worst = residual;
    }
    running++;
    last = column;
    worst = Math.max(worst, residual);
    if (single) {
      flush();
    }
  }

  /**
   * Only the next iteration shows that no more columns belong to this one, so call it at the end.
   */
  void flush() {
    if (running == 0) {
      return;
    }
    if (!introduced) {
      introduced = true;
      job.say(
          "monitor   relative residuals as the iteration estimates them; the outcome's is recomputed");
    }
    String which = "";
    if (running > 1) {
      which =
          "  the worst of " + running + " among " + noun + "s " + (first + 1) + " to " + (last + 1);
    } else if (!single) {
      which = "  " + noun + " " + (first + 1);
    }
    job.say("%9d %.6e%s", iteration, worst, which);
    running = 0;
  }
}
