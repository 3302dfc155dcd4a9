package rapnet;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rapnet.config.Settings;
import rapnet.krylov.Monitor;
import rapnet.platform.Platform;
import rapnet.solve.Session;
import rapnet.solve.StopRule;

/** What each of the public solvers holds while it is open, and how it calls the engine. */
final class OpenSolver {
  private final Ranks ranks;
  private final Settings settings;
  private final Optional<IterationListener> listener;
  private final Platform platform;
  private boolean closed;

  private OpenSolver(Ranks ranks, Options options) {
    this.ranks = ranks;
    settings = options.settings().resolved(ranks.comm());
    listener = options.listener();
    platform = Platform.open(ranks.comm(), settings);
  }

  /** Collective. Opens the platform for a set-up, and closes it if that fails. */
  static <T> T open(Ranks ranks, Options options, Function<OpenSolver, T> setUp) {
    OpenSolver solver = RapnetException.translating(() -> new OpenSolver(ranks, options));
    try {
      return solver.call(() -> setUp.apply(solver));
    } catch (RuntimeException | Error failure) {
      solver.close();
      throw failure;
    }
  }

  Ranks ranks() {
    return ranks;
  }

  Settings settings() {
    return settings;
  }

  Platform platform() {
    return platform;
  }

  /** Runs internal code, and gives its failures their public types. */
  <T> T call(Supplier<T> work) {
    if (closed || ranks.isClosed()) {
      throw new IllegalStateException("the solver or its ranks are closed");
    }
    return RapnetException.translating(work);
  }

  /**
   * Collective. As {@link #call}, for an iteration. A listener that throws stops it on all ranks
   * first, so that none is left waiting.
   */
  <T> T iterate(Function<StopRule, T> solve) {
    StopRule rule = StopRule.of(settings);
    if (listener.isEmpty()) {
      return call(() -> solve.apply(rule));
    }
    Listening listening = new Listening(listener.get());
    T result =
        call(() -> solve.apply(rule.interruptedWhen(() -> listening.stopped).watchedBy(listening)));
    if (listening.failure != null) {
      throw listening.failure;
    }
    return result;
  }

  /** Collective. */
  List<Result> solve(Session session, double[][] rightSides, double @Nullable [][] guesses) {
    Session.Solved solved = iterate(rule -> session.solve(rightSides, guesses, rule));
    return IntStream.range(0, rightSides.length)
        .mapToObj(column -> new Result(solved, column, platform.backend().name()))
        .toList();
  }

  void close() {
    closed = true;
    platform.close();
  }

  /** The caller's listener during one solve. */
  private static final class Listening implements Monitor {
    private final IterationListener listener;
    private boolean stopped;
    private @Nullable RuntimeException failure;

    Listening(IterationListener listener) {
      this.listener = listener;
    }

    @Override
    public void onIteration(int rightSide, int iteration, double residual) {
      try {
        stopped = stopped || !listener.onIteration(rightSide, iteration, residual);
      } catch (RuntimeException thrown) {
        failure = thrown;
        stopped = true;
      }
    }
  }
}
