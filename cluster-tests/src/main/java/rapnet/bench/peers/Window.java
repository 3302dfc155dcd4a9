package rapnet.bench.peers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * How often everyone repeats a run from scratch: for this long and at least twice, though one long
 * run is enough. The median counts. The C driver follows the same rule.
 */
record Window(double seconds, double longRun) {
  static final Window FULL = new Window(0.3, 5);
  static final Window QUICK = new Window(0, 5);

  /** The seconds since that reading of {@link System#nanoTime}. */
  static double since(long nanoTime) {
    return (System.nanoTime() - nanoTime) * 1e-9;
  }

  /** A run that fails is not repeated. */
  Timing measure(Supplier<Timing> once) {
    List<Timing> runs = new ArrayList<>();
    double spent = 0;
    while (spent < seconds || (runs.size() < 2 && spent <= longRun)) {
      Timing run = once.get();
      if (!run.converged()) {
        return run;
      }
      runs.add(run);
      spent += run.seconds();
    }
    return Timing.median(runs);
  }
}
