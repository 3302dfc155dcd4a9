package rapnet.cli;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import rapnet.amg.Multigrid;
import rapnet.amg.NearNullSpace;
import rapnet.amg.NullVectors;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.partition.PartitionQuality;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.solve.DirectChoice;
import rapnet.solve.Partitioner;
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
    SolveResult result,
    long nullity,
    Optional<NearNullSpace> nearNull,
    boolean symmetric,
    boolean stiff,
    Partitioner.Kind partitioner,
    PartitionQuality partition,
    double setupSeconds,
    double solveSeconds) {
  /** Collective. */
  static SolveRun of(
      Communicator comm, Supplier<Solver> setUp, Function<Solver, SolveResult> solve) {
    // A reduction lines the ranks up, so that none is timed while it waits for another's input.
    comm.any(false);
    Profile profile = Profile.of(comm);
    profile.forgetSolves();
    long start = System.nanoTime();
    Solver solver = profile.during(Phase.PREPARE, setUp);
    long ready = System.nanoTime();
    SolveResult result = profile.during(Phase.KRYLOV, () -> solve.apply(solver));
    double[] seconds = {(ready - start) * 1e-9, (System.nanoTime() - ready) * 1e-9};
    comm.allReduce(seconds, seconds.length, Reduction.MAX);
    PreparedMatrix matrix = solver.matrix();
    return new SolveRun(
        result,
        matrix.nullSpace().map(NullVectors::dimension).orElse(0L),
        matrix.nearNull(),
        matrix.level().symmetric(),
        !result.converged() && DirectChoice.isHardToCoarsen(matrix.level()),
        solver.partitioner(),
        PartitionQuality.of(matrix.level().matrix()),
        seconds[0],
        seconds[1]);
  }

  Plan plan() {
    return result.setup().plan();
  }

  /** Those that the last method built its hierarchy from. */
  Optional<NearNullSpace> usedNearNull() {
    return nearNull.filter(_ -> plan().isNodal());
  }

  Multigrid multigrid() {
    return result.setup().multigrid();
  }
}
