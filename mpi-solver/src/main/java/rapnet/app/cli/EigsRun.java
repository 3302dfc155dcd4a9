package rapnet.app.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import rapnet.app.io.MatrixFile;
import rapnet.config.Labels;
import rapnet.eigen.Eigenpair;
import rapnet.eigen.Eigenpairs;
import rapnet.solve.SolveResult;

/** One timed search for eigenpairs, and what it tells people and scripts. */
record EigsRun(SolveRun timed, Eigenpairs found, long zeroModes) {

  void print(Job job, String name) {
    SolveResult result = found.result();
    PrintWriter out = job.out();
    job.say("matrix    %s: symmetric, known zero modes: %d", name, zeroModes);
    out.printf(
        Locale.ROOT,
        "running   ranks: %d (%s), threads each: %d, %s%n",
        job.comm().size(),
        job.comm().transport(),
        job.workers().threads(),
        timed.platform().describeBackend());
    result.fallbacks().forEach(fallback -> out.println("fallback  " + fallback));
    out.println("method    lobpcg over " + Labels.of(timed.plan().method()));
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
  JsonObject toJson(MatrixFile loaded, boolean normalised) {
    JsonObject report = SolveReport.of(loaded, timed);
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
    report.addProperty("normalised", normalised);
    return report;
  }

  private static JsonArray numbers(double[] values) {
    JsonArray array = new JsonArray();
    Arrays.stream(values).forEach(value -> array.add(ReportFile.number(value)));
    return array;
  }
}
