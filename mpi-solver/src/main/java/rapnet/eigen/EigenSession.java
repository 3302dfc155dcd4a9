package rapnet.eigen;

import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.METHOD;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import rapnet.Method;
import rapnet.analysis.InputChecks;
import rapnet.comm.Together;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.fault.HeapLimit;
import rapnet.krylov.StopReason;
import rapnet.platform.Platform;
import rapnet.platform.WarmUp;
import rapnet.precond.direct.Factorisation;
import rapnet.solve.ColumnOutcome;
import rapnet.solve.KnownModes;
import rapnet.solve.SolveResult;
import rapnet.solve.Solver;
import rapnet.solve.StopRule;
import rapnet.threads.Workers;

/**
 * A symmetric matrix that is set up once, and asked for its smallest eigenpairs: what the command
 * and the API share. One thread calls it at a time.
 */
public final class EigenSession {
  // Keeps a shifted matrix from being singular.
  private static final double SHIFT_MARGIN = 1e-4;
  private static final int ITERATIONS_BEFORE_FACTORING = 100;
  private static final double ROUNDING = 1e-14;
  // The basis and a product with it, the results, and their copies in transit.
  private static final int ARRAYS_A_COLUMN = 5;
  private static final int SMALL_MATRICES = 12;

  private final Platform platform;
  private final Workers workers;
  private final Eigenproblem problem;
  private final Settings settings;
  private final KnownModes modes;
  private final List<String> fallbacks = new ArrayList<>();
  private PackedProblem packed;
  private boolean mayFactor;

  /** Eigenpairs orthogonal to the known zero modes, and how their iteration ended. */
  private record Found(List<Eigenpair> pairs, StopReason reason, int iterations) {
    double[][] vectors() {
      return pairs.stream().map(Eigenpair::vector).toArray(double[][]::new);
    }
  }

  /** Collective. */
  public EigenSession(
      Platform platform,
      Settings settings,
      DistributedMatrix matrix,
      KnownModes modes,
      boolean normalised) {
    warmUp();
    this.platform = platform;
    this.settings = settings;
    this.modes = modes;
    workers = platform.workers();
    problem = Eigenproblem.of(workers, matrix, normalised);
    mayFactor =
        settings.isAuto() && settings.get(FALLBACK) && Factorisation.isCandidate(problem.given());
    double bound = problem.lowerBound();
    if (bound < 0 && Definiteness.findsNegativeEigenvalue(problem.given())) {
      packed = shiftedAfter(StopReason.INDEFINITE);
    } else {
      // The nearer the shift is to the eigenvalues, the better the preconditioner separates them.
      packed =
          PackedProblem.of(
              platform, settings, problem, modes, Math.max(0, bound) * (1 - SHIFT_MARGIN));
    }
  }

  /** Starts compiling the kernels in the background. Repeats do nothing. */
  public static void warmUp() {
    Tiles.warmUp();
    WarmUp.start(Tiles.WIDTH);
  }

  /** The solver whose preconditioner is in use. */
  public Solver solver() {
    return packed.session().solver();
  }

  /** The number of connected parts whose rows sum to zero. */
  public long zeroModes() {
    return problem.zeroModes().count();
  }

  /** Collective. There may be any number of guesses, by column and owned row; none is changed. */
  public Eigenpairs smallest(int count, boolean skipsZeros, double[][] guesses, StopRule rule) {
    check(count, guesses);
    List<Eigenpair> pairs = new ArrayList<>();
    Found found;
    if (skipsZeros) {
      found = nonzero(count, guesses, rule);
    } else {
      // Unless the zero modes are sure to be the lowest, all the wanted pairs may lie below them.
      long others = problem.lowerBound() >= 0 ? count - zeroModes() : Math.min(count, dimension());
      found = iterate((int) Math.max(0, others), guesses, rule, 0);
      for (double[] mode : problem.zeroModes().first(count)) {
        pairs.add(Eigenpair.of(problem, packed.scale(), mode, true));
      }
    }
    pairs.addAll(found.pairs());
    pairs.sort(Comparator.comparingDouble(Eigenpair::value));
    return judged(List.copyOf(pairs.subList(0, count)), found, rule);
  }

  private void check(int count, double[][] guesses) {
    RowLayout rows = problem.rows();
    if (count < 1 || count > rows.total()) {
      throw new BadInputException(
          "the number of eigenpairs must be from 1 to the matrix's %d rows, not %d"
              .formatted(rows.total(), count));
    }
    InputChecks.requireShape(rows, guesses, "guess");
    double[] _ = InputChecks.requireFinite(workers, problem.given(), guesses, "a guess");
    requireRoom(count, count);
  }

  /** Finds nonzero eigenpairs. Each unknown null vector that turns up adds one to the search. */
  private Found nonzero(int count, double[][] guesses, StopRule rule) {
    Found found = new Found(List.of(), StopReason.CONVERGED, 0);
    int zeros = 0;
    while (found.pairs().size() - zeros < count) {
      if (count + zeros > dimension()) {
        throw new BadInputException(
            "%d eigenpairs are wanted, but %d of the matrix's %d are zero modes"
                .formatted(count, zeroModes() + zeros, problem.rows().total()));
      }
      found =
          iterate(count + zeros, zeros == 0 ? guesses : found.vectors(), rule, found.iterations());
      zeros = found.pairs().size() - withoutZeros(found).size();
    }
    return new Found(withoutZeros(found), found.reason(), found.iterations());
  }

  /** Drops values within their error of zero: rounding, plus the squared residual over the gap. */
  private List<Eigenpair> withoutZeros(Found found) {
    double gap = found.pairs().stream().mapToDouble(pair -> Math.abs(pair.value())).max().orElse(0);
    // A graph has no unknown zero modes, and a loose tolerance must not hide its weak links.
    boolean doubts = zeroModes() == 0 && found.reason() == StopReason.CONVERGED;
    return found.pairs().stream()
        .filter(
            pair -> {
              double residual = pair.residual();
              double error = doubts && residual < gap ? 10 * residual * (residual / gap) : 0;
              return Math.abs(pair.value()) > ROUNDING * pair.weight() + error;
            })
        .toList();
  }

  private Found iterate(int wanted, double[][] guesses, StopRule rule, int done) {
    if (wanted == 0) {
      return new Found(List.of(), StopReason.CONVERGED, done);
    }
    Found found = attemptOrFactor(wanted, guesses, rule, done);
    if (!found.reason().blamesMethod() || !assumesDefinite()) {
      return found;
    }
    packed = shiftedAfter(found.reason());
    return attempt(wanted, found.vectors(), rule, found.iterations());
  }

  /** Multigrid does not suit every small matrix, and a factor then does better. */
  private Found attemptOrFactor(int wanted, double[][] guesses, StopRule rule, int done) {
    int trial = done + ITERATIONS_BEFORE_FACTORING;
    if (!mayFactor || rule.maxIterations() <= trial) {
      return attempt(wanted, guesses, rule, done);
    }
    Found found = attempt(wanted, guesses, rule.limitedTo(trial), done);
    if (found.reason() != StopReason.MAX_ITERATIONS) {
      return found;
    }
    mayFactor = false;
    try {
      packed =
          PackedProblem.of(
              platform,
              Settings.DEFAULTS.with(METHOD, Method.DIRECT),
              problem,
              KnownModes.NONE,
              packed.shift());
      fallbacks.add("the cycle was slow; moved to a direct factor");
    } catch (BadInputException noFactor) {
      fallbacks.add("the cycle was slow, but the matrix has no cheap factor; restarted with it");
    }
    return attempt(wanted, found.vectors(), rule, found.iterations());
  }

  private Found attempt(int wanted, double[][] guesses, StopRule rule, int done) {
    int leading = Math.max(wanted, guesses.length);
    // In the basis, the penalty rows' own eigenvectors would drown the others in rounding.
    long free = dimension() - packed.penalties().map(PenaltySweep::separatedRows).orElse(0L);
    long space = wanted <= free ? free : dimension();
    int columns = Lobpcg.columnsFor(leading, space);
    requireRoom(wanted, columns);
    boolean complete = columns == space;
    Lobpcg.Goal goal =
        new Lobpcg.Goal(
            wanted, complete ? wanted : leading + 1, complete, !complete && assumesDefinite());
    double[][] used = complete ? new double[0][] : guesses;
    return packed.session().onBackend(() -> run(goal, columns, used, rule, done));
  }

  private Found run(Lobpcg.Goal goal, int columns, double[][] used, StopRule rule, int done) {
    try (Operator operator = new Operator(workers, packed)) {
      Subspace subspace =
          new Subspace(operator, StartingVectors.of(problem, operator, used, columns));
      Lobpcg lobpcg =
          new Lobpcg(operator.comm(), subspace, new Accuracy(rule, packed.scale()), goal, done);
      StopReason reason = lobpcg.run();
      List<Eigenpair> pairs =
          operator.download(subspace.vectors().resized(goal.wanted())).stream()
              .map(vector -> Eigenpair.of(problem, packed.scale(), vector, false))
              .toList();
      return new Found(pairs, reason, lobpcg.iterations());
    } catch (Breakdown atStart) {
      throw new BadInputException(
          "the sizes of the matrix's rows differ too widely for double precision", atStart);
    }
  }

  /** Checks the recomputed residual of each returned pair against the tolerance. */
  private Eigenpairs judged(List<Eigenpair> pairs, Found found, StopRule rule) {
    Accuracy accuracy = new Accuracy(rule, 1);
    double largest =
        Math.max(Math.abs(pairs.getFirst().value()), Math.abs(pairs.getLast().value()));
    List<ColumnOutcome> outcomes = new ArrayList<>();
    for (Eigenpair pair : pairs) {
      boolean met = pair.residual() <= accuracy.target(largest, pair.weight());
      StopReason reason =
          met || found.reason() != StopReason.CONVERGED ? found.reason() : StopReason.STAGNATED;
      double relative = accuracy.relative(pair.residual(), largest, pair.weight());
      outcomes.add(new ColumnOutcome(reason, found.iterations(), relative, 0, new double[0]));
    }
    double[][] vectors = pairs.stream().map(Eigenpair::vector).toArray(double[][]::new);
    return new Eigenpairs(
        pairs,
        new SolveResult(vectors, outcomes, solver().setup(), platform.fallbacksWith(fallbacks)));
  }

  private PackedProblem shiftedAfter(StopReason reason) {
    double shift = problem.lowerBound() * (1 + SHIFT_MARGIN);
    fallbacks.add(
        String.format(
            Locale.ROOT,
            "%s; moved to a preconditioner for the matrix shifted by %.3g",
            reason == StopReason.INDEFINITE
                ? "the matrix has a negative eigenvalue"
                : "the iteration " + reason.label(),
            -shift));
    return PackedProblem.of(platform, settings, problem, modes, shift);
  }

  private boolean assumesDefinite() {
    return packed.shift() > problem.lowerBound();
  }

  /** The dimension of the space orthogonal to the known zero modes. */
  private long dimension() {
    return problem.rows().total() - zeroModes();
  }

  private void requireRoom(int wanted, int columns) {
    double basis = Math.min(3.0 * columns, (double) dimension());
    double numbers =
        (double) ARRAYS_A_COLUMN * columns * problem.rows().owned()
            + SMALL_MATRICES * basis * basis;
    Together.run(
        problem.rows().comm(),
        () -> HeapLimit.require(Double.BYTES * numbers, "finding " + wanted + " eigenpairs"));
  }
}
