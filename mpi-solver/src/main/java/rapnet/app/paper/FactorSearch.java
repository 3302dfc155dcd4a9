package rapnet.app.paper;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import rapnet.config.Settings;

/** Finds AGG's best constant factor on the coarse correction, in tenths, over several samples. */
final class FactorSearch {
  private static final int FIRST_TENTHS = 14;
  private static final int NEUTRAL_TENTHS = 10;
  private static final int FEWEST_TENTHS = 3;
  private static final int MOST_TENTHS = 25;

  private FactorSearch() {}

  /** Collective. Returns each protocol's best run. */
  static Measurement run(List<SampleSystem> systems, Settings options) {
    Map<Protocol, Measurement.Run> best = new EnumMap<>(Protocol.class);
    for (Protocol protocol : Protocol.values()) {
      Measurement.Run related = best.get(protocol.manufactured());
      if (related != null && !systems.getFirst().rightSidesDiffer()) {
        best.put(protocol, related);
      } else {
        int first = related == null ? FIRST_TENTHS : (int) Math.round(10 * related.factor());
        Measurement.Run found = climb(systems, options, protocol, first);
        // The search can stop at a local optimum, and tuned AGG must not be worse than untuned.
        Measurement.Run neutral = attempt(systems, options, protocol, NEUTRAL_TENTHS, found.cost());
        best.put(
            protocol,
            isBetter(neutral, found) ? climb(systems, options, protocol, NEUTRAL_TENTHS) : found);
      }
    }
    return Measurement.ofRuns(best);
  }

  /** Raises the factor, or else lowers it, until two steps in a row bring no improvement. */
  private static Measurement.Run climb(
      List<SampleSystem> systems, Settings options, Protocol protocol, int first) {
    Measurement.Run best = attempt(systems, options, protocol, first, Protocol.MOST_ITERATIONS);
    for (int step : new int[] {1, -1}) {
      int misses = 0;
      for (int tenths = first + step;
          tenths >= FEWEST_TENTHS && tenths <= MOST_TENTHS && misses < 2;
          tenths += step) {
        Measurement.Run tried = attempt(systems, options, protocol, tenths, best.cost());
        // A cycle that diverges needs a smaller factor, however far down that lies.
        boolean seeksStability = step < 0 && diverged(best);
        if (isBetter(tried, best)) {
          best = tried;
          misses = 0;
        } else if (!seeksStability) {
          misses++;
        }
      }
      if (best.factor() > first / 10.0 && !diverged(best)) {
        break;
      }
    }
    return best;
  }

  private static boolean isBetter(Measurement.Run tried, Measurement.Run best) {
    if (tried.converged() || best.converged()) {
      return tried.converged() && (!best.converged() || tried.iterations() < best.iterations());
    }
    return !diverged(tried) && (diverged(best) || last(tried) < last(best));
  }

  private static boolean diverged(Measurement.Run run) {
    return !run.converged() && (run.iterations() < Protocol.MOST_ITERATIONS || last(run) >= 1);
  }

  private static float last(Measurement.Run run) {
    return run.history()[run.history().length - 1];
  }

  /** Returns the first failure or the mean iterations. A sample may take twice the mean to beat. */
  private static Measurement.Run attempt(
      List<SampleSystem> systems, Settings options, Protocol protocol, int tenths, int meanToBeat) {
    double factor = tenths / 10.0;
    int limit = Math.min(2 * meanToBeat, Protocol.MOST_ITERATIONS);
    int total = 0;
    for (SampleSystem system : systems) {
      Measurement.Run run = system.measure(options, Map.of(protocol, factor), limit).run(protocol);
      if (!run.converged()) {
        return run;
      }
      total += run.iterations();
    }
    return new Measurement.Run(true, Math.ceilDiv(total, systems.size()), factor, new float[0]);
  }
}
