package rapnet.bench.peers;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import rapnet.fault.BadInputException;

/**
 * Times a set-up and many separate solves, with and without the network. The two sessions take
 * turns solve by solve, so that a change in the machine's speed meets both.
 */
final class RepeatedSolves {
  static final int SOLVES = 30;
  static final List<Trial> TRIALS = List.of(Trial.REPEATED, Trial.NO_NETWORK);

  /** A round stops after this many seconds, and the solves that are left are extrapolated. */
  static final int LONGEST_ROUND = 16;

  private static final double WINDOW = 1.5;
  private static final int FEWEST_SOLVES = 3;

  private final double[][] rightSides;
  private final Map<Trial, OurSolver> solvers = new EnumMap<>(Trial.class);
  private final Map<Trial, Timing> failures = new EnumMap<>(Trial.class);

  /** Takes the last of the right-hand sides, since the first may be a load. */
  RepeatedSolves(Function<Trial, OurSolver> solver, double[][] rightSides) {
    this.rightSides = rightSides;
    for (Trial trial : TRIALS) {
      try {
        OurSolver accepted = solver.apply(trial);
        accepted.open().close();
        solvers.put(trial, accepted);
      } catch (BadInputException refusal) {
        failures.put(trial, Timing.refused(refusal));
      }
    }
  }

  /** Runs the code of a round in little time. */
  void rehearse() {
    round(1);
  }

  /** The medians of as many rounds as fill the window. */
  Map<Trial, Timing> measure(boolean quick) {
    Map<Trial, List<Timing>> rounds = new EnumMap<>(Trial.class);
    long start = System.nanoTime();
    do {
      round(SOLVES)
          .forEach((trial, run) -> rounds.computeIfAbsent(trial, _ -> new ArrayList<>()).add(run));
    } while (!quick && !solvers.isEmpty() && Window.since(start) < WINDOW);
    Map<Trial, Timing> timings = new EnumMap<>(Trial.class);
    rounds.forEach((trial, runs) -> timings.put(trial, Timing.median(runs)));
    timings.putAll(failures);
    return timings;
  }

  private Map<Trial, Timing> round(int solves) {
    long start = System.nanoTime();
    List<Map.Entry<Trial, OurSolver.Run>> runs = new ArrayList<>();
    solvers.forEach((trial, solver) -> runs.add(Map.entry(trial, solver.open())));
    for (int solve = 0;
        solve < solves && (solve < FEWEST_SOLVES || Window.since(start) < LONGEST_ROUND);
        solve++) {
      double[][] column = {rightSides[rightSides.length - 1 - solve]};
      runs.forEach(run -> run.getValue().solve(column));
      Collections.reverse(runs);
    }
    Map<Trial, Timing> timings = new EnumMap<>(Trial.class);
    for (Map.Entry<Trial, OurSolver.Run> run : runs) {
      run.getValue().close();
      Timing timing = run.getValue().timing(solves);
      timings.put(run.getKey(), timing);
      if (!timing.converged()) {
        solvers.remove(run.getKey());
        failures.put(run.getKey(), timing);
      }
    }
    return timings;
  }
}
