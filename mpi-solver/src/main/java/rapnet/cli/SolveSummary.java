package rapnet.cli;

import java.util.Locale;
import rapnet.amg.CycleSettings;
import rapnet.amg.Multigrid;
import rapnet.krylov.StopReason;
import rapnet.partition.PartitionQuality;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.Plan;
import rapnet.solve.SolveResult;

/** What a solve tells the person who ran it. */
record SolveSummary(Job job, SolveRun run) {
  void print(String name, ChosenBackend chosen) {
    Multigrid multigrid = run.multigrid();
    String singular =
        run.nullity() == 0 ? "" : ", singular with " + count(run.nullity(), "null vector");
    job.say("matrix    %s: %s%s", name, run.symmetric() ? "symmetric" : "nonsymmetric", singular);
    job.say(
        "running   %s (%s), %s each, %s back end%s",
        count(job.comm().size(), "rank"),
        job.comm().transport(),
        count(job.workers().threads(), "thread"),
        chosen.backend().name(),
        chosen.device().map(device -> " on " + device).orElse(""));
    if (job.comm().size() > 1) {
      printPartition(run.partition());
    }
    printLevels(multigrid);
    chosen.fallbacks().forEach(fallback -> job.say("fallback  %s", fallback));
    run.result().fallbacks().forEach(fallback -> job.say("fallback  %s", fallback));
    Plan plan = run.plan();
    job.say(
        "method    %s%s (%s)",
        plan.describe(),
        plan.model().map(model -> ", model " + model.name()).orElse(""),
        plan.why());
    run.usedNearNull()
        .ifPresent(
            used ->
                job.say(
                    "nodes     block size %d, %s",
                    used.blockSize(), count(used.vectors().length, "near-null vector")));
    if (plan.method().hasCycle()) {
      printCycle(multigrid);
    }
    printOutcome(run.result());
    job.say("time      set-up %.3f s, solve %.3f s", run.setupSeconds(), run.solveSeconds());
  }

  private void printPartition(PartitionQuality quality) {
    job.say(
        "partition %s: edge cut %,d, imbalance %.2f, halo %,d in all and at most %,d, from at most %s",
        run.partitioner().label(),
        quality.cutEntries(),
        quality.imbalance(),
        quality.totalHalo(),
        quality.largestHalo(),
        count(quality.mostNeighbours(), "neighbour"));
  }

  private void printLevels(Multigrid multigrid) {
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
    for (Multigrid.Stage stage : multigrid.stages()) {
      job.out()
          .printf(
              Locale.ROOT,
              "%5d %,15d %,15d %9.1f %7d%n",
              depth++,
              stage.rows(),
              stage.entries(),
              (double) stage.entries() / stage.rows(),
              stage.layout().holders().length);
    }
    job.out().printf(Locale.ROOT, "operator complexity %.3f%n%n", multigrid.operatorComplexity());
  }

  private void printCycle(Multigrid multigrid) {
    CycleSettings settings = multigrid.settings();
    job.say(
        "cycle     %s(%d,%d), %s, coarse solve %s, %s",
        settings.shape(),
        settings.sweeps(),
        settings.sweeps(),
        settings.smoother().name().toLowerCase(Locale.ROOT).replace('_', ' '),
        settings.coarse(),
        multigrid
            .whyDouble()
            .map(why -> "double precision (" + why + ")")
            .orElse("single precision"));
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
