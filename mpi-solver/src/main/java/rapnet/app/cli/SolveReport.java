package rapnet.app.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rapnet.analysis.NearNullSpace;
import rapnet.app.io.MatrixFile;
import rapnet.config.Labels;
import rapnet.model.Model;
import rapnet.partition.PartitionQuality;
import rapnet.platform.Platform;
import rapnet.precond.Preconditioner;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.SolveResult;

/** What a solve tells scripts. Field names, once released, stay. */
final class SolveReport {
  private SolveReport() {}

  /** Collective. */
  static JsonObject of(MatrixFile loaded, SolveRun run) {
    Platform platform = run.platform();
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
    report.addProperty("operatorComplexity", run.preconditioner().operatorComplexity());
    report.addProperty("method", Labels.of(run.plan().method()));
    report.addProperty("model", run.plan().model().map(Model::name).orElse(null));
    report.addProperty("blockSize", run.usedNearNull().map(NearNullSpace::blockSize).orElse(1));
    report.addProperty(
        "nearNullVectors", run.usedNearNull().map(used -> used.vectors().length).orElse(0));
    report.addProperty("krylov", Labels.of(run.plan().krylov()));
    report.addProperty("cyclePrecision", Labels.of(run.preconditioner().precision()));
    report.addProperty("comm", platform.comm().transport());
    report.addProperty("backend", platform.backend().name());
    report.addProperty("device", platform.device().orElse(null));
    report.addProperty("ranks", platform.comm().size());
    report.addProperty("threads", platform.workers().threads());
    report.add("fallbacks", ReportFile.texts(result.fallbacks()));
    report.add("matrix", MatrixFacts.of(loaded.matrix()).toJson());
    report.add("partition", partition(run));
    report.addProperty("peakMemoryBytes", PeakMemory.ofBusiestRank(platform.comm()));
    JsonArray levels = new JsonArray();
    for (Preconditioner.LevelSize size : run.preconditioner().levels()) {
      JsonObject level = new JsonObject();
      level.addProperty("rows", size.rows());
      level.addProperty("nonzeros", size.entries());
      level.addProperty("ranks", size.layout().holders().length);
      levels.add(level);
    }
    report.add("levels", levels);
    report.add("notes", ReportFile.texts(loaded.notes()));
    return report;
  }

  private static @Nullable Double figure(
      SolveResult result, Function<ColumnOutcome, OptionalDouble> ofColumn) {
    return ReportFile.number(result.largest(ofColumn).orElse(Double.NaN));
  }

  private static JsonObject partition(SolveRun run) {
    PartitionQuality quality = run.partition();
    JsonObject json = new JsonObject();
    json.addProperty("method", Labels.of(run.matrix().ordering().partitioner()));
    json.addProperty("edgeCut", quality.cutEntries());
    json.addProperty("imbalance", quality.imbalance());
    json.addProperty("maxHalo", quality.largestHalo());
    json.addProperty("totalHalo", quality.totalHalo());
    json.addProperty("maxNeighbours", quality.mostNeighbours());
    return json;
  }
}
