package rapnet.cli;

import org.jspecify.annotations.Nullable;
import rapnet.backend.Backend;
import rapnet.dist.DistributedMatrix;
import rapnet.solve.Solver;
import rapnet.solve.SolverOptions;
import rapnet.solve.StopRule;

/** A system that is ready to be set up and solved, on any back end and any number of times. */
record Attempt(
    Job job,
    DistributedMatrix matrix,
    SolverOptions options,
    double[][] rightSides,
    double @Nullable [][] guesses,
    StopRule rule) {
  static final String COLUMN = "right-hand side";

  private static final int ENTRIES_WORTH_COLLECTING = 1_000_000;

  /** Collective. Only the round that is reported is monitored. */
  SolveRun lastOf(int rounds, Backend backend, WatchOptions watch) {
    for (int round = 1;
        round < rounds && !job.comm().any(rule.interruption().requested().isPresent());
        round++) {
      SolveRun _ = once(backend, rule);
      // The next round should not pay for this one's garbage, unless collecting costs more.
      if (matrix.local().entries() >= ENTRIES_WORTH_COLLECTING) {
        System.gc();
      }
    }
    SolveRun run =
        watch.monitoring(job, rule, COLUMN, rightSides.length, watched -> once(backend, watched));
    job.status().end();
    return run;
  }

  private SolveRun once(Backend backend, StopRule watched) {
    Status status = job.status();
    StopRule gauged =
        status.isOn() ? watched.gaugedBy(new Gauge(status, rule, rightSides.length)) : watched;
    status.begin("setting up");
    return SolveRun.of(
        job.comm(),
        () -> Solver.setUp(job.workers(), backend, matrix, options),
        solver -> {
          status.begin("solving");
          return solver.solve(rightSides, guesses, gauged);
        });
  }
}
