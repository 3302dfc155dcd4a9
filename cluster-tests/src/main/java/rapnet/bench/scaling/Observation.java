package rapnet.bench.scaling;

import static rapnet.config.Settings.FALLBACK;

import java.util.List;
import java.util.Objects;
import rapnet.app.gallery.Problem;
import rapnet.app.gallery.RightSides;
import rapnet.comm.Communicator;
import rapnet.comm.ThreadRanks;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.platform.Platform;
import rapnet.precond.Preconditioner;
import rapnet.profile.Count;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.profile.ProfileLine;
import rapnet.solve.KnownModes;
import rapnet.solve.Purpose;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/**
 * What one run of a weak-scaling series counted. Each figure is the busiest rank's, and those of
 * the solve are for one iteration.
 *
 * @param sweptEntries of the levels' matrices, once for each visit
 */
record Observation(
    int ranks,
    double iterations,
    double sweptEntries,
    Traffic setUp,
    Traffic iteration,
    double setUpSeconds,
    double iterationSeconds) {

  /** Sent point to point, and in operations of all ranks. */
  record Traffic(double messages, double bytes, double collectives, double collectiveBytes) {
    static Traffic of(ProfileLine total, double shares) {
      return new Traffic(
          total.get(Count.MESSAGES).max() / shares,
          total.get(Count.BYTES).max() / shares,
          total.get(Count.COLLECTIVES).max() / shares,
          total.get(Count.COLLECTIVE_BYTES).max() / shares);
    }
  }

  /** With a thread for each rank, so the seconds mean something for one rank only. */
  static Observation run(Problem perRank, int ranks) {
    return ThreadRanks.call(ranks, comm -> onRank(Profile.attachedTo(comm), perRank)).getFirst();
  }

  private static Observation onRank(Communicator comm, Problem perRank) {
    Workers workers = Workers.SERIAL;
    DistributedMatrix matrix =
        perRank.family().generate(comm, workers, perRank.rows() * comm.size(), 1);
    double[][] b = new RightSides(RightSides.Kind.RANDOM, 1).generate(workers, matrix, 1);
    Profile profile = Profile.of(comm);
    Settings options = Settings.DEFAULTS.with(Settings.EXPECTED_SOLVES, 1).with(FALLBACK, false);
    Solver solver =
        profile.during(
            Phase.PREPARE,
            () ->
                Solver.setUp(
                    Platform.cpu(comm, workers),
                    options,
                    matrix,
                    KnownModes.NONE,
                    Purpose.ONE_MATRIX));
    SolveResult result =
        profile.during(Phase.KRYLOV, () -> solver.solve(b, null, StopRule.of(1e-8, 1000)));
    if (!result.converged()) {
      throw new BadInputException("the solve ended as " + result.reason().label());
    }
    List<ProfileLine> lines = ProfileLine.gather(comm);
    double iterations = result.iterations();
    ProfileLine setUp = total(lines, Phase.Stage.SETUP);
    ProfileLine solve = total(lines, Phase.Stage.SOLVE);
    return new Observation(
        comm.size(),
        iterations,
        sweptEntries(lines, solver.setup().preconditioner()) / iterations,
        Traffic.of(setUp, 1),
        Traffic.of(solve, iterations),
        1e-9 * setUp.get(Count.NANOSECONDS).max(),
        1e-9 * solve.get(Count.NANOSECONDS).max() / iterations);
  }

  /** Rank 0 has a part of every level, and the levels follow one another. */
  private static double sweptEntries(List<ProfileLine> lines, Preconditioner multigrid) {
    double entries = 0;
    for (ProfileLine line : lines) {
      if (line.phase() == Phase.SMOOTH || line.phase() == Phase.COARSEST) {
        Preconditioner.LevelSize stage =
            multigrid.levels().get(Objects.requireNonNull(line.level()));
        entries +=
            (double) line.get(Count.CALLS).max()
                * stage.entries()
                / stage.layout().holders().length;
      }
    }
    return entries;
  }

  private static ProfileLine total(List<ProfileLine> lines, Phase.Stage stage) {
    return lines.stream().filter(line -> line.stage() == stage).toList().getLast();
  }
}
