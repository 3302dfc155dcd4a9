package rapnet.bridge;

import static rapnet.config.Settings.ABSOLUTE_TOLERANCE;
import static rapnet.config.Settings.MAX_ITERATIONS;
import static rapnet.config.Settings.PARTITION;
import static rapnet.config.Settings.PRECISION;
import static rapnet.config.Settings.TOLERANCE;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import rapnet.Reuse;
import rapnet.backend.Precision;
import rapnet.comm.Communicator;
import rapnet.config.Settings;
import rapnet.config.SettingsText;
import rapnet.dist.DistributedMatrix;
import rapnet.eigen.EigenSession;
import rapnet.eigen.Eigenpairs;
import rapnet.fault.BadInputException;
import rapnet.platform.Platform;
import rapnet.platform.WarmUp;
import rapnet.solve.KnownModes;
import rapnet.solve.Purpose;
import rapnet.solve.Session;
import rapnet.solve.StopRule;

/** What a {@code rapnet_solver} stands for. It sets up when it is asked to, or first has to. */
final class HostSolver {
  private static final double[][] NO_VECTORS = {};

  /** As in {@code rapnet.f90}. */
  private static final long MISMATCHED = -2;

  private final Communicator comm;
  private final Arguments arguments;
  private final Platform platform;
  private Settings settings;
  private KnownModes modes = KnownModes.NONE;
  private int indexBase;
  private @Nullable HostMatrix matrix;
  private @Nullable Session session;
  private @Nullable Session ofTranspose;
  private boolean cycleOnly;
  private boolean abandoned;
  private List<String> fallbacks = List.of();
  // Kept between calls, so that a warm one allocates no more than it would from Java.
  private double[][] inputs = NO_VECTORS;
  private double[][] outputs = NO_VECTORS;

  /** Collective. */
  HostSolver(Communicator comm, String optionText) {
    this.comm = comm;
    arguments = new Arguments(comm);
    settings = arguments.take(() -> SettingsText.parse(optionText)).resolved(comm);
    platform = Platform.open(comm, settings);
  }

  Arguments arguments() {
    return arguments;
  }

  void setIndexBase(int base) {
    arguments.requireChoice(base, 2, "the index base");
    indexBase = base;
  }

  void setRows(int rows, long rowStart, long column, long value) {
    replace(HostMatrix.ofRows(arguments, indexBase, rows, rowStart, column, value));
  }

  void setTriplets(int rows, long entries, long row, long column, long value) {
    replace(HostMatrix.ofTriplets(arguments, indexBase, rows, entries, row, column, value));
  }

  void setNullSpace(int count, long vectors) {
    modes = modes.withNullVectors(copyOf(count, vectors));
    dropSession();
  }

  void setNearNullSpace(int blockSize, int count, long vectors) {
    String what = "the block size";
    arguments.take(blockSize, what, () -> Arguments.count(blockSize, 1, what));
    modes = modes.withNearNull(blockSize, copyOf(count, vectors));
    dropSession();
  }

  void setTolerances(double relative, double absolute, int maxIterations) {
    settings =
        arguments.take(
            Objects.hash(relative, absolute, maxIterations),
            "the tolerances",
            () ->
                settings
                    .with(TOLERANCE, relative)
                    .with(ABSOLUTE_TOLERANCE, absolute)
                    .with(MAX_ITERATIONS, maxIterations));
  }

  void setPrecision(Precision precision) {
    settings = settings.with(PRECISION, precision);
    dropTranspose();
    if (session != null) {
      try {
        session.setPrecision(precision);
      } finally {
        WarmUp.await();
      }
    }
  }

  void setUp(boolean forCycleAlone) {
    Session ready = session(forCycleAlone);
    if (forCycleAlone) {
      ready.linearSetup();
    }
  }

  Reuse update(long value, Reuse reuse) {
    HostMatrix changed = matrix().withValues(arguments, value);
    Reuse done = session == null ? Reuse.REBUILD : session.update(changed.matrix(), modes, reuse);
    matrix = changed;
    dropTranspose();
    return done;
  }

  Session.Solved solve(int count, long b, long x) {
    takeVectors(
        count,
        () -> {
          HostMemory.read(b, inputs, "b");
          HostMemory.read(x, outputs, "x");
        });
    Session.Solved solved = session(false).solve(inputs, outputs, StopRule.of(settings));
    HostMemory.write(solved.result().solutions(), x);
    fallbacks = solved.result().fallbacks();
    return solved;
  }

  void precondition(boolean transposed, int count, long residuals, long corrections) {
    takeVectors(
        count,
        () -> {
          HostMemory.read(residuals, inputs, "residual");
          HostMemory.requireArray(corrections, outputs[0].length, "correction");
        });
    (transposed ? transposedSession() : session(true)).precondition(inputs, outputs);
    HostMemory.write(outputs, corrections);
  }

  Eigenpairs eigenpairs(int count, boolean normalised, boolean skipsZeros) {
    arguments.take(Objects.hash(count, normalised, skipsZeros), "the wanted eigenpairs", () -> 0);
    DistributedMatrix system = matrix().matrix();
    try {
      return new EigenSession(platform, placedFor(system), system, modes, normalised)
          .smallest(count, skipsZeros, NO_VECTORS, StopRule.of(settings));
    } finally {
      WarmUp.await();
    }
  }

  /** Of Fortran's vectors and values. A length is negative if there is no such array. */
  void requireLengths(long rows, long entries) {
    arguments.take(
        () -> {
          if (rows == MISMATCHED) {
            throw new BadInputException("the lengths of the arrays do not fit each other");
          }
          if (rows >= 0 && rows != matrix().ownedRows()) {
            throw new BadInputException(
                "a vector has %d rows, not %d".formatted(rows, matrix().ownedRows()));
          }
          if (entries >= 0 && entries < matrix().entries()) {
            throw new BadInputException(
                "there are %d values for %d entries".formatted(entries, matrix().entries()));
          }
          return true;
        });
  }

  /** Not collective. */
  String view() {
    View view = new View(platform);
    if (session == null) {
      view.notSetUp();
    } else {
      view.setup(session.solver().setup(), cycleOnly);
    }
    if (session == null || !cycleOnly) {
      view.stopRule(StopRule.of(settings));
    }
    view.fallbacks(fallbacks.isEmpty() ? platform.fallbacksWith(List.of()) : fallbacks);
    return view.toString();
  }

  /** Not collective. After a failure that may have struck in the middle of anything. */
  void abandon() {
    abandoned = true;
    session = null;
    ofTranspose = null;
    matrix = null;
    inputs = NO_VECTORS;
    outputs = NO_VECTORS;
  }

  /** Not collective. */
  void requireIntact() {
    if (abandoned) {
      throw new BadInputException("the solver has failed, and can only be destroyed");
    }
  }

  synchronized void close() {
    platform.close();
    // The other ranks of an abandoned solver may never come, and its messages may be in flight.
    if (!abandoned) {
      dropSession();
      comm.close();
    }
  }

  private HostMatrix matrix() {
    if (matrix == null) {
      throw new BadInputException("the solver has no matrix yet");
    }
    return matrix;
  }

  private void replace(HostMatrix next) {
    dropSession();
    matrix = next;
    modes = KnownModes.NONE;
    inputs = NO_VECTORS;
    outputs = NO_VECTORS;
  }

  /** A session that solves can also apply the cycle alone, but not the other way round. */
  private Session session(boolean forCycleAlone) {
    if (session != null && (forCycleAlone || !cycleOnly)) {
      return session;
    }
    Purpose purpose = forCycleAlone ? Purpose.PRECONDITIONER : Purpose.CHANGING_MATRIX;
    Session built = open(matrix().matrix(), modes, purpose);
    dropSession();
    session = built;
    cycleOnly = forCycleAlone;
    return built;
  }

  /**
   * A matrix that is symmetric to rounding is its own transpose. Any other gets a second set-up.
   */
  private Session transposedSession() {
    Session own = session(true);
    if (own.solver().matrix().level().symmetric()) {
      return own;
    }
    if (ofTranspose == null) {
      DistributedMatrix transpose = matrix().matrix().transpose(platform.workers());
      ofTranspose = open(transpose, modes.withNullVectors(NO_VECTORS), Purpose.PRECONDITIONER);
    }
    return ofTranspose;
  }

  private Session open(DistributedMatrix system, KnownModes known, Purpose purpose) {
    try {
      return Session.open(platform, placedFor(system), system, known, purpose);
    } finally {
      // No Java may run between calls, when the host is free to replace the JVM's signal handlers.
      WarmUp.await();
    }
  }

  /** A partition is read now, because the host may have left its file behind by a rebuild. */
  private Settings placedFor(DistributedMatrix system) {
    return settings.with(PARTITION, settings.get(PARTITION).read(system.rows()));
  }

  private void dropTranspose() {
    if (ofTranspose != null) {
      ofTranspose.close();
      ofTranspose = null;
    }
  }

  private void dropSession() {
    dropTranspose();
    if (session != null) {
      session.close();
      session = null;
    }
    fallbacks = List.of();
  }

  private double[][] copyOf(int count, long vectors) {
    int rows = matrix().ownedRows();
    String what = "the number of vectors";
    return arguments.take(
        count,
        what,
        () ->
            HostMemory.read(vectors, new double[Arguments.count(count, 0, what)][rows], "vectors"));
  }

  private void takeVectors(int count, Runnable read) {
    int rows = matrix().ownedRows();
    String what = "the number of vectors";
    arguments.take(
        count,
        what,
        () -> {
          if (Arguments.count(count, 1, what) != inputs.length) {
            inputs = new double[count][rows];
            outputs = new double[count][rows];
          }
          read.run();
          return true;
        });
  }
}
