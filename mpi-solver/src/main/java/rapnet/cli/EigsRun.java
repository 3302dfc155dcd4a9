package rapnet.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import rapnet.comm.Communicator;
import rapnet.eigen.EigenSession;
import rapnet.eigen.Eigenpair;
import rapnet.eigen.Eigenpairs;
import rapnet.solve.SolveResult;

/** One timed search for eigenpairs, and what it tells people and scripts. */
record EigsRun(SolveRun timed, Eigenpairs found, long zeroModes) {
  /** Collective. */
  static EigsRun of(
      Communicator comm, Supplier<EigenSession> setUp, Function<EigenSession, Eigenpairs> search) {
    List<EigenSession> session = new ArrayList<>();
    List<Eigenpairs> found = new ArrayList<>();
    SolveRun timed =
        SolveRun.of(
            comm,
            () -> {
              session.add(setUp.get());
              return session.getFirst().solver();
            },
            _ -> {
              found.add(search.apply(session.getFirst()));
              return found.getFirst().result();
            });
    return new EigsRun(timed, found.getFirst(), session.getFirst().zeroModes());
  }

  void print(Job job, String name) {
    SolveResult result = found.result();
    PrintWriter out = job.out();
    job.say("matrix    %s: symmetric, known zero modes: %d", name, zeroModes);
    out.printf(
        Locale.ROOT,
        "running   ranks: %d (%s), threads each: %d%n",
        job.comm().size(),
        job.comm().transport(),
        job.workers().threads());
    result.fallbacks().forEach(fallback -> out.println("fallback  " + fallback));
    out.println("method    lobpcg over " + timed.plan().method().label());
    out.printf(Locale.ROOT, "%n%5s %24s %10s%n", "pair", "eigenvalue", "residual");
    int number = 0;
    for (Eigenpair pair : found.pairs()) {
      out.printf(Locale.ROOT, "%5d %24.15e %10.2e%n", ++number, pair.value(), pair.residual());
    }
    out.printf(
        Locale.ROOT,
        "%noutcome   %s at iteration %d, relative residual %.2e%n",
        result.converged() ? "converged" : "NOT CONVERGED: " + result.reason().label(),
        result.iterations(),
        result.relativeResidual());
    out.printf(
        Locale.ROOT,
        "time      set-up %.3f s, solve %.3f s%n",
        timed.setupSeconds(),
        timed.solveSeconds());
  }

  /** Collective. Field names, once released, stay. */
  JsonObject toJson(Job job, MatrixFacts matrix) {
    JsonObject report = SolveReport.of(job, ChosenBackend.cpu(job.workers()), matrix, timed);
    List.of(
            "inconsistency",
            "projectedResidual",
            "otherRowsResidual",
            "attainableResidual",
            "rightHandSides",
            "krylov")
        .forEach(report::remove);
    report.add("eigenvalues", numbers(found.values()));
    report.add("residuals", numbers(found.residuals()));
    report.addProperty("zeroModes", zeroModes);
    return report;
  }

  private static JsonArray numbers(double[] values) {
    JsonArray array = new JsonArray();
    Arrays.stream(values).forEach(value -> array.add(ReportFile.number(value)));
    return array;
  }
}
