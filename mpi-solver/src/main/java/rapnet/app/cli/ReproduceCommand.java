package rapnet.app.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rapnet.app.paper.Experiment;
import rapnet.app.paper.Reproduction;
import rapnet.app.paper.SaddleStudy;

/** {@code rapnet reproduce}. */
@Command(
    name = "reproduce",
    description = "Runs the paper's experiments, and sets the results beside its tables.",
    sortOptions = false)
final class ReproduceCommand implements RankCommand {
  private static final int DEFAULT_SAMPLES = 5;

  @Parameters(
      paramLabel = "TABLE",
      description = "families, ablation, elasticity or stokes (default: all).")
  private List<Table> tables = List.of();

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description =
          "For the tables, plots and results. What it already holds is not measured again.")
  private Path folder = Path.of("");

  @Option(
      names = "--family",
      split = ",",
      paramLabel = "FAMILY",
      description = "Only these of the seven.")
  private List<String> families = List.of();

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "Systems for each family and size (default: 5).")
  private @Nullable Integer samples;

  @Option(names = "--sizes", paramLabel = "WHICH", description = "smallest, ends (default) or all.")
  private Reproduction.Sizes sizes = Reproduction.Sizes.ENDS;

  @Option(names = "--quick", description = "One tiny sample of everything, to see that it runs.")
  private boolean quick;

  private enum Table {
    FAMILIES,
    ABLATION,
    ELASTICITY,
    STOKES
  }

  @Override
  public int run(Job job) {
    List<Experiment> experiments =
        families.isEmpty()
            ? Experiment.ALL
            : families.stream().distinct().map(Experiment::named).toList();
    int count = Objects.requireNonNullElse(samples, quick ? 1 : DEFAULT_SAMPLES);
    Reproduction reproduction =
        new Reproduction(
            job.comm(),
            job.workers(),
            folder,
            count,
            quick ? Reproduction.Sizes.QUICK : sizes,
            job.out());
    for (Table table :
        tables.isEmpty() ? List.of(Table.values()) : tables.stream().distinct().toList()) {
      switch (table) {
        case FAMILIES -> reproduction.families(experiments);
        case ABLATION -> reproduction.ablation();
        case ELASTICITY -> reproduction.saddle(SaddleStudy.ELASTICITY);
        case STOKES -> reproduction.saddle(SaddleStudy.STOKES);
      }
    }
    job.out()
        .printf(
            "%n%sThe paper's figures are in square brackets. Tables and plots are in %s%n",
            reproduction.finish(), folder);
    return ExitStatus.SUCCESS;
  }
}
