package rapnet.direct;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import rapnet.amg.Level;
import rapnet.backend.Workspace;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.krylov.Preconditioner;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.sparse.CsrMatrix;

/**
 * A small system, factored whole on every rank. That gains nothing from more ranks, so the limits
 * keep it to under a second and to 130 MB.
 */
public final class Factorisation {
  public static final long MOST_MULTIPLICATIONS = 4_000_000_000L;

  private static final long MOST_ROWS = 50_000;
  private static final long MOST_MATRIX_ENTRIES = 2_000_000;
  private static final long MOST_FACTOR_ENTRIES = 16_000_000;

  private final Cholesky factor;
  private final RowLayout rows;

  /** A gathered matrix, in an order in which its factor is within the limits. */
  public static final class Draft {
    private final CsrMatrix whole;
    private final Envelope envelope;
    private final Level level;

    private Draft(CsrMatrix whole, Envelope envelope, Level level) {
      this.whole = whole;
      this.envelope = envelope;
      this.level = level;
    }

    /**
     * Collective. Of {@code scale} times the matrix. Empty if that is not positive semidefinite.
     */
    public Optional<Factorisation> factor(double scale) {
      boolean certain = level.isLaplacianLike(scale);
      return Profile.of(level.comm())
          .during(Phase.FACTOR, () -> Cholesky.of(whole, scale, envelope, certain))
          .map(factor -> new Factorisation(factor, level.matrix().rows()));
    }
  }

  private Factorisation(Cholesky factor, RowLayout rows) {
    this.factor = factor;
    this.rows = rows;
  }

  /**
   * Collective. Empty if the level is not symmetric, or is beyond the limits, or takes more
   * multiplications than allowed.
   */
  public static Optional<Draft> draft(Level level, long multiplications) {
    return Profile.of(level.comm()).during(Phase.FACTOR, () -> ordered(level, multiplications));
  }

  private static Optional<Draft> ordered(Level level, long multiplications) {
    if (!isCandidate(level)) {
      return Optional.empty();
    }
    CsrMatrix whole = gather(level.matrix());
    Envelope envelope =
        Envelope.narrowest(whole, narrow(Gather.everywhere(level.comm(), level.labels())));
    if (envelope.entries() > MOST_FACTOR_ENTRIES
        || envelope.multiplications() > Math.min(multiplications, MOST_MULTIPLICATIONS)) {
      return Optional.empty();
    }
    return Optional.of(new Draft(whole, envelope, level));
  }

  /** Collective. Whether the level is symmetric, and small enough to be gathered and looked at. */
  public static boolean isCandidate(Level level) {
    return level.symmetric()
        && level.size() <= MOST_ROWS
        && level.matrix().countEntries() <= MOST_MATRIX_ENTRIES;
  }

  /** For one solve, on double-precision vectors. */
  public Preconditioner preconditioner(Workspace work) {
    return new Substitution(factor, rows, work);
  }

  private static CsrMatrix gather(DistributedMatrix matrix) {
    Communicator comm = matrix.comm();
    CsrMatrix local = matrix.local();
    if (comm.size() == 1) {
      return local;
    }
    int[] lengths =
        narrow(
            Gather.everywhere(
                comm, IntStream.range(0, local.rows()).mapToLong(local::rowLength).toArray()));
    int[] start = new int[lengths.length + 1];
    for (int row = 0; row < lengths.length; row++) {
      start[row + 1] = start[row] + lengths[row];
    }
    long[] columns =
        Arrays.stream(local.column(), 0, local.entries())
            .mapToLong(matrix.halo().index()::global)
            .toArray();
    return new CsrMatrix(
        lengths.length,
        start,
        narrow(Gather.everywhere(comm, columns)),
        Gather.everywhere(comm, Arrays.copyOf(local.value(), local.entries())));
  }

  private static int[] narrow(long[] numbers) {
    int[] narrowed = new int[numbers.length];
    Arrays.setAll(narrowed, i -> Math.toIntExact(numbers[i]));
    return narrowed;
  }
}
