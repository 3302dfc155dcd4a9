package rapnet.bench.peers;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** {@code cluster-tests/peers}. */
@Command(
    name = "cluster-tests/peers",
    sortOptions = false,
    description = "Times RAPNet against PETSc and hypre on two cores, which must be idle.")
public final class PeersCommand implements Callable<Integer> {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "For results.json, table.md, chart.svg, the systems and the logs.")
  private Path folder = Path.of("");

  @Option(
      names = "--real",
      paramLabel = "DIR",
      description = "More systems: .mtx or .mtx.gz files, with graphs in DIR/graphs.")
  private @Nullable Path real;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      description = "Only these families or files. Other stored results stay.")
  private List<String> only = new ArrayList<>();

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      description =
          "Of peers, auto, many, cold, memory, models and general (default: all). The last is 30 solves with and without the network.")
  private Set<Benchmark.Part> parts = EnumSet.allOf(Benchmark.Part.class);

  @Option(
      names = "--general",
      paramLabel = "FILE",
      description = "For the part general: a model in place of the one that auto takes.")
  private String general = "";

  @Option(
      names = "--quick",
      description = "Tiny generated systems and no warm-up: a check, whose times mean nothing.")
  private boolean quick;

  @Option(
      names = "--two-ranks",
      description = "Only print the speed-up from one rank to two, ours and GAMG's.")
  private boolean twoRanks;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(names = "--driver", hidden = true)
  private Path driver = Path.of("");

  @Option(names = "--launcher", hidden = true)
  private Path launcher = Path.of("");

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new PeersCommand())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((mistake, _) -> fail(2, mistake.getMessage()))
            .execute(args));
  }

  @Override
  public Integer call() {
    try {
      run();
      return 0;
    } catch (BadInputException mistake) {
      return fail(2, mistake.getMessage());
    } catch (EnvironmentException fault) {
      return fail(3, fault.getMessage());
    } catch (IOException fault) {
      return fail(3, fault.toString());
    }
  }

  private void run() throws IOException {
    List<Source> sources = Suite.of(quick, real);
    List<String> names = sources.stream().map(Source::name).toList();
    for (String name : only) {
      if (!names.contains(name)) {
        throw new BadInputException(
            "no system is named '%s'; choose from %s".formatted(name, String.join(", ", names)));
      }
    }
    if (!general.isEmpty() && !OurSolver.hasModel(general)) {
      throw new BadInputException(general + ": no such model");
    }
    List<Source> chosen =
        sources.stream().filter(source -> only.isEmpty() || only.contains(source.name())).toList();
    Path logs = Files.createDirectories(folder.resolve("logs")).toAbsolutePath();
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    PeerDriver peers = new PeerDriver(driver, logs, quick);
    OurRuns ours = new OurRuns(launcher, logs, general, quick);
    if (twoRanks) {
      for (Source source : chosen) {
        new TwoRanks(peers, ours, out)
            .measure(SystemFiles.prepare(source, folder.resolve("systems").toAbsolutePath()));
      }
      return;
    }
    Results results = Results.open(folder.resolve("results.json"), quick);
    Benchmark benchmark = new Benchmark(folder.toAbsolutePath(), results, parts, peers, ours, out);
    for (Source source : chosen) {
      benchmark.measure(source);
    }
    out.printf("%n%s", Files.readString(folder.resolve("table.md")));
  }

  private static int fail(int status, @Nullable String message) {
    System.err.println("rapnet: " + message);
    return status;
  }
}
