package rapnet.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rapnet.amg.Multigrid;
import rapnet.amg.NearNullSpace;
import rapnet.model.Model;
import rapnet.partition.PartitionQuality;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.SolveResult;

/** What a solve tells scripts. Field names, once released, stay. */
final class SolveReport {
  private SolveReport() {}

  /** Collective. */
  static JsonObject of(Job job, ChosenBackend chosen, MatrixFacts matrix, SolveRun run) {
    SolveResult result = run.result();
    JsonObject report = new JsonObject();
    report.addProperty("converged", result.converged());
    report.addProperty("reason", result.reason().label());
    report.addProperty("iterations", result.iterations());
    report.addProperty("relativeResidual", ReportFile.number(result.relativeResidual()));
    report.addProperty("inconsistency", ReportFile.number(result.inconsistency()));
    report.addProperty("projectedResidual", figure(result, ColumnOutcome::projected));
    report.addProperty("otherRowsResidual", figure(result, ColumnOutcome::otherRows));
    report.addProperty("attainableResidual", figure(result, ColumnOutcome::attainable));
    report.addProperty("rightHandSides", result.columns().size());
    report.addProperty("setupSeconds", run.setupSeconds());
    report.addProperty("solveSeconds", run.solveSeconds());
    report.addProperty("operatorComplexity", run.multigrid().operatorComplexity());
    report.addProperty("method", run.plan().method().label());
    report.addProperty("model", run.plan().model().map(Model::name).orElse(null));
    report.addProperty("blockSize", run.usedNearNull().map(NearNullSpace::blockSize).orElse(1));
    report.addProperty(
        "nearNullVectors", run.usedNearNull().map(used -> used.vectors().length).orElse(0));
    report.addProperty("krylov", run.plan().krylov().label());
    report.addProperty(
        "cyclePrecision", run.multigrid().precision().name().toLowerCase(Locale.ROOT));
    report.addProperty("comm", job.comm().transport());
    report.addProperty("backend", chosen.backend().name());
    report.addProperty("device", chosen.device().orElse(null));
    report.addProperty("ranks", job.comm().size());
    report.addProperty("threads", job.workers().threads());
    JsonArray fallbacks = new JsonArray();
    chosen.fallbacks().forEach(fallbacks::add);
    result.fallbacks().forEach(fallbacks::add);
    report.add("fallbacks", fallbacks);
    report.add("matrix", matrix.toJson());
    report.add("partition", partition(run));
    report.addProperty("peakMemoryBytes", PeakMemory.ofBusiestRank(job.comm()));
    JsonArray levels = new JsonArray();
    for (Multigrid.Stage stage : run.multigrid().stages()) {
      JsonObject level = new JsonObject();
      level.addProperty("rows", stage.rows());
      level.addProperty("nonzeros", stage.entries());
      level.addProperty("ranks", stage.layout().holders().length);
      levels.add(level);
    }
    report.add("levels", levels);
    return report;
  }

  private static @Nullable Double figure(
      SolveResult result, Function<ColumnOutcome, OptionalDouble> ofColumn) {
    return ReportFile.number(result.largest(ofColumn).orElse(Double.NaN));
  }

  private static JsonObject partition(SolveRun run) {
    PartitionQuality quality = run.partition();
    JsonObject json = new JsonObject();
    json.addProperty("method", run.partitioner().label());
    json.addProperty("edgeCut", quality.cutEntries());
    json.addProperty("imbalance", quality.imbalance());
    json.addProperty("maxHalo", quality.largestHalo());
    json.addProperty("totalHalo", quality.totalHalo());
    json.addProperty("maxNeighbours", quality.mostNeighbours());
    return json;
  }
}
