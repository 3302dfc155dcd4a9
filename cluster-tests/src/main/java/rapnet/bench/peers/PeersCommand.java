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
import java.util.stream.Stream;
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
      names = "--as-used",
      description =
          "Only print the race of fresh ranks under mpirun, and of the PETSc plug-in. Its systems are named like poisson3d-4m.")
  private boolean asUsed;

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
    List<Source> fresh = named(AsUsed.FRESH);
    List<Source> inPetsc = named(AsUsed.IN_PETSC);
    List<Source> chosen =
        choose(
            asUsed
                ? Stream.concat(fresh.stream(), inPetsc.stream()).toList()
                : Suite.of(quick, real));
    if (!general.isEmpty() && !OurSolver.hasModel(general)) {
      throw new BadInputException(general + ": no such model");
    }
    Path logs = Files.createDirectories(folder.resolve("logs")).toAbsolutePath();
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    PeerDriver peers = new PeerDriver(driver, logs, quick);
    OurRuns ours = new OurRuns(launcher, logs, general, quick);
    if (asUsed) {
      AsUsed race = new AsUsed(peers, ours, out);
      race.fresh(prepare(chosen.stream().filter(fresh::contains).toList()));
      List<SystemFiles> coupled = prepare(chosen.stream().filter(inPetsc::contains).toList());
      if (!coupled.isEmpty()) {
        race.inPetsc(coupled, ours.installPlugIn(folder.resolve("prefix").toAbsolutePath()));
      }
      return;
    }
    if (twoRanks) {
      for (SystemFiles system : prepare(chosen)) {
        new TwoRanks(peers, ours, out).measure(system);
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

  private List<Source> choose(List<Source> sources) {
    List<String> names = sources.stream().map(Source::name).toList();
    for (String name : only) {
      if (!names.contains(name)) {
        throw new BadInputException(
            "no system is named '%s'; choose from %s".formatted(name, String.join(", ", names)));
      }
    }
    return sources.stream().filter(each -> only.isEmpty() || only.contains(each.name())).toList();
  }

  private List<Source> named(List<String> problems) {
    return problems.stream()
        .map(problem -> Suite.generated(problem.replace(':', '-'), problem, quick))
        .toList();
  }

  private List<SystemFiles> prepare(List<Source> sources) throws IOException {
    List<SystemFiles> systems = new ArrayList<>();
    for (Source source : sources) {
      systems.add(SystemFiles.prepare(source, folder.resolve("systems").toAbsolutePath()));
    }
    return systems;
  }

  private static int fail(int status, @Nullable String message) {
    System.err.println("rapnet: " + message);
    return status;
  }
}
