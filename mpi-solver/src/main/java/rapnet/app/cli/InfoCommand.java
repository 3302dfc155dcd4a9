package rapnet.app.cli;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rapnet.app.info.Advice;
import rapnet.app.info.Inspection;
import rapnet.app.info.Warnings;
import rapnet.app.io.MatrixFile;

/** {@code rapnet info}. */
@Command(
    name = "info",
    description = "Shows what a matrix is, and what would trouble a solve.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class InfoCommand implements RankCommand {
  @Mixin private final MatrixInput input = new MatrixInput();

  @Option(names = "--report", paramLabel = "FILE", description = "Write the facts as JSON.")
  private @Nullable Path report;

  @Override
  public int run(Job job) {
    Overwrites.refuse(job.comm(), report, input.file());
    if (report != null) {
      ReportFile.checkWritable(job.comm(), report);
    }
    job.status().begin("loading");
    MatrixFile loaded = input.load(job, true);
    job.status().begin("inspecting");
    MatrixFacts facts = MatrixFacts.of(loaded.matrix());
    Inspection found = Inspection.of(job.workers(), loaded.matrix(), loaded.vertices());
    List<String> warnings = Warnings.of(loaded.matrix());
    List<String> advice = Advice.of(found);
    job.status().end();
    new InfoSummary(job, found).print(input.name(), loaded, facts);
    warnings.forEach(line -> job.say("warning   %s", line));
    advice.forEach(line -> job.say("advice    %s", line));
    if (warnings.isEmpty() && advice.isEmpty()) {
      job.say("advice    nothing here should trouble a solve");
    }
    if (report != null) {
      ReportFile.write(job.comm(), report, InfoReport.of(loaded, facts, found, warnings, advice));
    }
    return ExitStatus.SUCCESS;
  }
}
