package rapnet.bridge;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import rapnet.Reuse;
import rapnet.backend.Precision;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.comm.Transports;
import rapnet.config.Setting;
import rapnet.config.Setting.Scope;
import rapnet.config.Settings;
import rapnet.eigen.Eigenpairs;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;
import rapnet.fault.Failures;
import rapnet.platform.VectorModule;
import rapnet.solve.Session;

/**
 * What {@code bridge.c} calls: a method for each function of {@code rapnet.h}, which says what they
 * do and which are collective. Pointers arrive as addresses, and a solver as its number.
 */
final class Bridge {
  private static final int NOT_CONVERGED = 1;
  private static final int ERROR_INPUT = 2;
  private static final int ERROR_PLATFORM = 3;
  private static final int ERROR_MEMORY = 4;
  private static final int ERROR_INTERNAL = 5;

  /** In the order of {@code rapnet_reuse}. */
  private static final List<Reuse> REUSES = List.of(Reuse.KEEP, Reuse.REFRESH, Reuse.REBUILD);

  private static final Map<Long, HostSolver> SOLVERS = new ConcurrentHashMap<>();
  private static final AtomicLong LAST_NUMBER = new AtomicLong();

  private Bridge() {}

  static void create(int alone, int fortranComm, long options, long numberOut)
      throws ReflectiveOperationException {
    VectorModule.load();
    Communicator comm =
        alone == 0 ? Transports.nativeMpi().borrow(fortranComm) : new SingleProcess();
    HostSolver solver;
    try {
      solver = new HostSolver(comm, HostMemory.text(options));
    } catch (BadInputException | EnvironmentException shared) {
      comm.close();
      throw shared;
    }
    long number = LAST_NUMBER.incrementAndGet();
    SOLVERS.put(number, solver);
    HostMemory.at(numberOut, Long.BYTES).set(JAVA_LONG, 0, number);
  }

  static void describeOptions(int purpose, long textOut, long size) {
    List<Setting<?>> settings =
        Arguments.inRange(purpose, 0, 1, "the purpose") == 1
            ? Settings.of(Scope.PRECONDITIONER, Scope.APPLIED_ALONE, Scope.BACKEND, Scope.RANK)
            : Settings.of(Scope.values());
    HostMemory.writeText(
        settings.stream()
            .map(setting -> setting.name() + "\t" + setting.help() + "\n")
            .collect(Collectors.joining()),
        textOut,
        size);
  }

  static void destroy(long number) {
    HostSolver solver = find(number);
    SOLVERS.remove(number);
    solver.close();
  }

  static void setIndexBase(long number, int base) {
    on(number, solver -> solver.setIndexBase(base));
  }

  static void setRows(long number, int rows, long rowStart, long column, long value) {
    on(number, solver -> solver.setRows(rows, rowStart, column, value));
  }

  static void setTriplets(long number, int rows, long entries, long row, long column, long value) {
    on(number, solver -> solver.setTriplets(rows, entries, row, column, value));
  }

  static void setNullSpace(long number, int count, long vectors) {
    on(number, solver -> solver.setNullSpace(count, vectors));
  }

  static void setNearNullSpace(long number, int blockSize, int count, long vectors) {
    on(number, solver -> solver.setNearNullSpace(blockSize, count, vectors));
  }

  static void setSingle(long number, int single) {
    on(number, solver -> solver.setPrecision(single == 0 ? Precision.DOUBLE : Precision.SINGLE));
  }

  static void setUp(long number, int purpose) {
    on(
        number,
        solver -> {
          solver.arguments().requireChoice(purpose, 2, "the purpose");
          solver.setUp(purpose == 1);
        });
  }

  static void update(long number, long value, int reuse, long doneOut) {
    on(
        number,
        solver -> {
          solver.arguments().requireChoice(reuse, REUSES.size(), "the degree of reuse");
          Reuse done = solver.update(value, REUSES.get(reuse));
          if (doneOut != 0) {
            HostMemory.at(doneOut, Integer.BYTES).set(JAVA_INT, 0, REUSES.indexOf(done));
          }
        });
  }

  static void setTolerances(long number, double relative, double absolute, int maxIterations) {
    on(number, solver -> solver.setTolerances(relative, absolute, maxIterations));
  }

  static void solve(long number, int count, long b, long x, long resultsOut) {
    on(number, solver -> Results.report(solver.solve(count, b, x), resultsOut));
  }

  static void precondition(
      long number, int transposed, int count, long residuals, long corrections) {
    on(number, solver -> solver.precondition(transposed != 0, count, residuals, corrections));
  }

  static void eigenpairs(
      long number,
      int count,
      int normalised,
      int skipsZeros,
      long values,
      long vectors,
      long resultsOut) {
    on(
        number,
        solver -> {
          Eigenpairs found = solver.eigenpairs(count, normalised != 0, skipsZeros != 0);
          HostMemory.write(new double[][] {found.values()}, values);
          HostMemory.write(found.result().solutions(), vectors);
          Results.report(new Session.Solved(found.result(), false), resultsOut);
        });
  }

  static void view(long number, long textOut, long size) {
    on(number, solver -> HostMemory.writeText(solver.view(), textOut, size));
  }

  static void requireLengths(long number, long rows, long entries) {
    on(number, solver -> solver.requireLengths(rows, entries));
  }

  /** Writes the message of a failure of the methods above, and returns its status. */
  static int explain(Throwable failure, long messageOut, int size) {
    int status = statusOf(failure);
    if (status != NOT_CONVERGED && Failures.wantStackTraces()) {
      failure.printStackTrace(System.err);
    }
    HostMemory.writeText(
        status == NOT_CONVERGED ? String.valueOf(failure.getMessage()) : Failures.describe(failure),
        messageOut,
        size);
    return status;
  }

  private static int statusOf(Throwable failure) {
    return switch (failure) {
      case Results.NotConvergedException _ -> NOT_CONVERGED;
      case BadInputException _ -> ERROR_INPUT;
      case EnvironmentException _ -> ERROR_PLATFORM;
      case OutOfMemoryError _, StackOverflowError _ -> ERROR_MEMORY;
      default -> ERROR_INTERNAL;
    };
  }

  private static void on(long number, Consumer<HostSolver> call) {
    HostSolver solver = find(number);
    synchronized (solver) {
      solver.requireIntact();
      try {
        call.accept(solver);
      } catch (RuntimeException | Error failure) {
        if (statusOf(failure) >= ERROR_MEMORY) {
          solver.abandon();
        }
        throw failure;
      }
    }
  }

  private static HostSolver find(long number) {
    HostSolver solver = SOLVERS.get(number);
    if (solver == null) {
      throw new BadInputException("the solver has not been created, or has been destroyed");
    }
    return solver;
  }
}
