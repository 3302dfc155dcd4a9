package rapnet.app.cli;

import java.util.Optional;
import java.util.function.Supplier;
import rapnet.analysis.NearNullSpace;
import rapnet.comm.Reduction;
import rapnet.partition.PartitionQuality;
import rapnet.platform.Platform;
import rapnet.precond.Preconditioner;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.solve.Plan;
import rapnet.solve.PreparedMatrix;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;

/**
 * One timed set-up and solve. Times are the slowest rank's.
 *
 * @param stiff whether it failed on a matrix that plain aggregation does not suit
 */
record SolveRun(
    Platform platform,
    PreparedMatrix matrix,
    SolveResult result,
    boolean stiff,
    PartitionQuality partition,
    double setupSeconds,
    double solveSeconds) {
  /** Times the two steps of a run, and shows which is under way. All of it is collective. */
  static final class Clock {
    private final Job job;
    private final double[] seconds = new double[2];

    Clock(Job job) {
      this.job = job;
    }

    <T> T setUp(Supplier<T> work) {
      // A reduction lines the ranks up, so that none is timed while it waits for another's input.
      job.comm().any(false);
      Profile.of(job.comm()).forgetSolves();
      return timed(0, "setting up", Phase.PREPARE, work);
    }

    <T> T solve(String activity, Supplier<T> work) {
      return timed(1, activity, Phase.KRYLOV, work);
    }

    SolveRun stop(Platform platform, Solver solver, SolveResult result) {
      job.comm().allReduce(seconds, seconds.length, Reduction.MAX);
      PreparedMatrix matrix = solver.matrix();
      return new SolveRun(
          platform,
          matrix,
          result,
          !result.converged() && matrix.analysis().isStiff(),
          PartitionQuality.of(matrix.level().matrix()),
          seconds[0],
          seconds[1]);
    }

    private <T> T timed(int step, String activity, Phase phase, Supplier<T> work) {
      job.status().begin(activity);
      long start = System.nanoTime();
      T outcome = Profile.of(job.comm()).during(phase, work);
      seconds[step] = (System.nanoTime() - start) * 1e-9;
      return outcome;
    }
  }

  Plan plan() {
    return result.setup().plan();
  }

  Preconditioner preconditioner() {
    return result.setup().preconditioner();
  }

  boolean symmetric() {
    return matrix.level().symmetric();
  }

  /** Those that the last method built its hierarchy from. */
  Optional<NearNullSpace> usedNearNull() {
    return matrix.nearNull().filter(_ -> plan().usesNodes());
  }
}
