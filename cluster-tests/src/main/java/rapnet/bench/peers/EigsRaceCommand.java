package rapnet.bench.peers;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import rapnet.app.gallery.Problem;
import rapnet.fault.BadInputException;

/** {@code cluster-tests/eigs}. */
@Command(
    name = "cluster-tests/eigs",
    sortOptions = false,
    description =
        "Times rapnet eigs against SLEPc's LOBPCG over hypre on two cores, which must be idle.")
public final class EigsRaceCommand implements Callable<Integer> {
  private static final String OURS = "rapnet";
  // A variant this much slower than the best so far has lost.
  private static final double CUT_OFF = 1.2;
  private static final double FIRST_LIMIT_SECONDS = 3600;

  @Option(names = "-o", required = true, paramLabel = "DIR", description = "Keeps each result.")
  private Path folder = Path.of("");

  @Option(names = "--rows", paramLabel = "N", description = "Of temporal-ba (default: 200k).")
  private String rows = "200k";

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      description =
          "Run these again: rapnet, or variants of SLEPc (default: all without a result).")
  private List<String> only = new ArrayList<>();

  @Option(names = "--quick", description = "A check on busy cores, whose times mean nothing.")
  private boolean quick;

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  boolean help;

  @Option(names = "--launcher", hidden = true)
  private Path launcher = Path.of("");

  @Option(names = "--driver", hidden = true)
  private Path driver = Path.of("");

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new EigsRaceCommand())
            .setExecutionExceptionHandler(
                (failure, command, _) -> {
                  command.getErr().println("rapnet: " + failure.getMessage());
                  return failure instanceof BadInputException ? 2 : 3;
                })
            .execute(args));
  }

  @Override
  public Integer call() throws IOException {
    Map<String, String> variants = EigsRace.variants();
    List<String> names = Stream.concat(Stream.of(OURS), variants.keySet().stream()).toList();
    if (!names.containsAll(only)) {
      throw new BadInputException("--only takes " + String.join(", ", names));
    }
    Problem problem = Problem.parse("temporal-ba:" + rows);
    Path own = folder.toAbsolutePath().resolve((quick ? "quick-" : "") + problem.rows());
    SystemFiles system = SystemFiles.prepare(new Source.Generated("temporal-ba", problem), own);
    EigsRace race = new EigsRace(system, driver, launcher, own.resolve("logs"), quick);

    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    out.println("| Solver | Outcome | Iterations | Residual | Eigenvalues off ours by | Seconds |");
    out.println("|---|---|--:|--:|--:|--:|");
    List<EigsRace.Entry> entries = new ArrayList<>();
    for (String name : names) {
      Path file = own.resolve(name + ".json");
      if (only.isEmpty() ? !Files.exists(file) : only.contains(name)) {
        String options = variants.get(name);
        double limit =
            best(entries)
                .map(peer -> CUT_OFF * peer.timing().seconds())
                .orElse(FIRST_LIMIT_SECONDS);
        Json.write(file, options == null ? race.ours(name) : race.peer(name, options, limit));
      }
      if (Files.exists(file)) {
        entries.add(Json.read(file, EigsRace.Entry.class));
        out.println(line(entries.getLast(), entries.getFirst()));
      }
    }
    best(entries).ifPresent(peer -> conclude(out, entries.getFirst().timing(), peer));
    return 0;
  }

  private static Optional<EigsRace.Entry> best(List<EigsRace.Entry> entries) {
    return entries.stream()
        .filter(entry -> entry.timing().converged() && !entry.timing().method().equals(OURS))
        .min(Comparator.comparingDouble(entry -> entry.timing().seconds()));
  }

  private static String line(EigsRace.Entry entry, EigsRace.Entry first) {
    Timing run = entry.timing();
    if (!run.converged()) {
      return "| %s | %s | | | | |".formatted(run.method(), run.outcome());
    }
    boolean compares = first.timing().converged() && first.timing().method().equals(OURS);
    double apart =
        IntStream.range(0, compares ? EigsRace.PAIRS : 0)
            .mapToDouble(i -> Math.abs(entry.eigenvalues().get(i) - first.eigenvalues().get(i)))
            .max()
            .orElse(Double.NaN);
    return String.format(
        Locale.ROOT,
        "| %s | %s | %d | %.1e | %.0e | %.2f |",
        run.method(),
        run.outcome(),
        run.iterations(),
        run.residual(),
        apart,
        run.seconds());
  }

  private static void conclude(PrintWriter out, Timing ours, EigsRace.Entry peer) {
    if (ours.method().equals(OURS) && ours.converged()) {
      double ratio = peer.timing().seconds() / ours.seconds();
      out.printf(
          Locale.ROOT, "%nRAPNet is %.2f times as fast as %s.%n", ratio, peer.timing().method());
    }
    out.println("SLEPc's BLAS: " + peer.blas());
    if (!peer.blas().toLowerCase(Locale.ROOT).matches(".*(openblas|mkl|blis).*")) {
      out.println(
          "That is no tuned BLAS, so this is unfair to SLEPc: apt install libopenblas0-pthread");
    }
  }
}
