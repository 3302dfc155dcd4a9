package rapnet.bench.peers;

import static rapnet.config.Settings.EXPECTED_SOLVES;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.MODEL;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import rapnet.Method;
import rapnet.config.Labels;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.model.Models;
import rapnet.platform.Platform;
import rapnet.solve.KnownModes;
import rapnet.solve.Purpose;
import rapnet.solve.Session;
import rapnet.solve.SolveResult;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/** All of the benchmark's calls to the solver. They are those of {@code rapnet solve}. */
final class OurSolver {
  private static final int DEFAULT_ITERATIONS = 1000;

  private final Platform platform;
  private final DistributedMatrix matrix;
  private final StopRule rule;
  private final Settings settings;

  /** The models are given by name or by file. An empty {@code general} leaves auto its own. */
  OurSolver(Workers workers, DistributedMatrix matrix, Trial trial, String family, String general) {
    this.matrix = matrix;
    platform = Platform.cpu(matrix.comm(), workers);
    // The promise for auto is "no options". A named method gets the peers' limit.
    rule =
        StopRule.of(
            Timing.TOLERANCE, trial == Trial.FAMILY ? Peer.MOST_ITERATIONS : DEFAULT_ITERATIONS);
    Settings one =
        Settings.DEFAULTS
            .with(EXPECTED_SOLVES, 1)
            .with(Settings.BLOCK_SIZE, Suite.blockSize(family));
    Settings repeated = one.with(EXPECTED_SOLVES, RepeatedSolves.SOLVES);
    settings =
        switch (trial) {
          case AUTO, COLD -> one;
          case MANY -> one.with(EXPECTED_SOLVES, SystemFiles.MANY);
          case FAMILY ->
              one.with(METHOD, Method.RAPNET).with(MODEL, ModelChoice.of(Models.load(family)));
          case REPEATED ->
              general.isEmpty()
                  ? repeated
                  : repeated.with(MODEL, ModelChoice.of(Models.load(general)));
          case NO_NETWORK -> repeated.withText(MODEL, "none");
        };
  }

  static boolean hasModel(String nameOrFile) {
    return Models.SHIPPED.contains(nameOrFile) || Files.isRegularFile(Path.of(nameOrFile));
  }

  static String describe(String method, String krylov, int fallbacks) {
    return method + ", " + krylov + (fallbacks > 0 ? ", after fallback" : "");
  }

  /** Sets up and solves from scratch. */
  Timing runOnce(double[][] rightSides) {
    try (Run run = open()) {
      run.solve(rightSides);
      return run.timing(1);
    }
  }

  /** Sets up from scratch. */
  Run open() {
    return new Run();
  }

  /** A timed set-up, and the timed solves that use it. */
  final class Run implements AutoCloseable {
    private final Session session;
    private final double setupSeconds;
    private final List<Double> solveSeconds = new ArrayList<>();
    private String method = "";
    private String outcome = Timing.CONVERGED;
    private int iterations;
    private int fallbacks;
    private double residual;

    private Run() {
      long start = System.nanoTime();
      session = Session.open(platform, settings, matrix, KnownModes.NONE, Purpose.ONE_MATRIX);
      setupSeconds = Window.since(start);
    }

    /** Does nothing after a failure. The solver's word is not taken for convergence. */
    void solve(double[][] rightSides) {
      if (!outcome.equals(Timing.CONVERGED)) {
        return;
      }
      long start = System.nanoTime();
      SolveResult result = session.solve(rightSides, null, rule).result();
      solveSeconds.add(Window.since(start));

      residual =
          Math.max(residual, Residuals.largest(matrix.local(), rightSides, result.solutions()));
      String verdict = residual <= Timing.TOLERANCE ? Timing.CONVERGED : "wrong answer";
      outcome = result.converged() ? verdict : result.reason().label();
      iterations = Math.max(iterations, result.iterations());
      fallbacks += result.fallbacks().size();
      var plan = result.setup().plan();
      method =
          describe(Labels.of(plan.method()), Labels.of(plan.krylov()), fallbacks)
              + plan.model().map(model -> ", model " + model.name()).orElse("");
    }

    /** For so many solves. Each that was not run counts as the mean of those after the first. */
    Timing timing(int solves) {
      int left = solves - solveSeconds.size();
      double later = solveSeconds.stream().skip(1).mapToDouble(x -> x).average().orElse(0);
      return new Timing(
          method + (left > 0 ? " (" + solveSeconds.size() + " timed)" : ""),
          outcome,
          iterations,
          residual,
          setupSeconds,
          setupSeconds + solveSeconds.stream().mapToDouble(x -> x).sum() + left * later,
          1);
    }

    @Override
    public void close() {
      session.close();
    }
  }
}
