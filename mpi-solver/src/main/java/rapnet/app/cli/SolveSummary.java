package rapnet.app.cli;

import java.util.Locale;
import rapnet.config.Labels;
import rapnet.krylov.StopReason;
import rapnet.partition.PartitionQuality;
import rapnet.precond.Preconditioner;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.SolveResult;

/** What a solve tells the person who ran it. */
record SolveSummary(Job job, SolveRun run) {
  void print(String name) {
    String singular =
        run.matrix()
            .nullSpace()
            .map(space -> ", singular with " + count(space.dimension(), "null vector"))
            .orElse("");
    job.say("matrix    %s: %s%s", name, run.symmetric() ? "symmetric" : "nonsymmetric", singular);
    job.say(
        "running   %s (%s), %s each, %s",
        count(job.comm().size(), "rank"),
        job.comm().transport(),
        count(job.workers().threads(), "thread"),
        run.platform().describeBackend());
    if (job.comm().size() > 1) {
      printPartition(run.partition());
    }
    printLevels(run.preconditioner());
    run.result().fallbacks().forEach(fallback -> job.say("fallback  %s", fallback));
    job.say("method    %s%s", run.plan().describe(), run.plan().explain());
    run.usedNearNull()
        .ifPresent(
            used ->
                job.say(
                    "nodes     block size %d, %s",
                    used.blockSize(), count(used.vectors().length, "near-null vector")));
    run.result().setup().describeCycle().ifPresent(cycle -> job.say("cycle     %s", cycle));
    printOutcome(run.result());
    job.say("time      set-up %.3f s, solve %.3f s", run.setupSeconds(), run.solveSeconds());
  }

  private void printPartition(PartitionQuality quality) {
    job.say(
        "partition %s: edge cut %,d, imbalance %.2f, halo %,d in all and at most %,d, from at most %s",
        Labels.of(run.matrix().ordering().partitioner()),
        quality.cutEntries(),
        quality.imbalance(),
        quality.totalHalo(),
        quality.largestHalo(),
        count(quality.mostNeighbours(), "neighbour"));
  }

  private void printLevels(Preconditioner preconditioner) {
    job.out()
        .printf(
            Locale.ROOT,
            "%n%5s %15s %15s %9s %7s%n",
            "level",
            "rows",
            "nonzeros",
            "per row",
            "ranks");
    int depth = 0;
    for (Preconditioner.LevelSize level : preconditioner.levels()) {
      job.out()
          .printf(
              Locale.ROOT,
              "%5d %,15d %,15d %9.1f %7d%n",
              depth++,
              level.rows(),
              level.entries(),
              (double) level.entries() / level.rows(),
              level.layout().holders().length);
    }
    job.out()
        .printf(Locale.ROOT, "operator complexity %.3f%n%n", preconditioner.operatorComplexity());
  }

  private void printOutcome(SolveResult result) {
    int columns = result.columns().size();
    job.say(
        "outcome   %s after %s, relative residual %.2e%s",
        result.converged() ? "converged" : "NOT CONVERGED: " + result.reason().label(),
        count(result.iterations(), "iteration"),
        result.relativeResidual(),
        columns == 1 ? "" : " (the worst of " + columns + " right-hand sides)");
    if (result.reason() == StopReason.INCONSISTENT) {
      job.say(
          "          %s%.2e of the right-hand side lies outside the range, so no solution exists",
          // Only a solved projection shows that no null vector was missed.
          result.largest(ColumnOutcome::projected).isPresent() ? "" : "at least ",
          result.inconsistency());
    }
    result
        .largest(ColumnOutcome::projected)
        .ifPresent(
            residual ->
                job.say("          the projected system has the relative residual %.2e", residual));
    result
        .largest(ColumnOutcome::otherRows)
        .ifPresent(
            residual ->
                job.say(
                    "          without the penalty rows, the relative residual is %.2e", residual));
    result
        .largest(ColumnOutcome::attainable)
        .ifPresent(
            residual ->
                job.say(
                    "          double precision allows a relative residual of about %.0e",
                    residual));
  }

  private static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
