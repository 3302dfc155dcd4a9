package rapnet.precond.direct;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import rapnet.analysis.Level;
import rapnet.backend.Workspace;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.dist.DistributedMatrix;
import rapnet.precond.Preconditioner;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.sparse.CsrMatrix;

/**
 * A direct solver that factors a small system redundantly on every rank. More ranks do not speed it
 * up, so its limits keep it under a second and 130 MB.
 */
public final class Factorisation implements Preconditioner {
  private static final long MOST_MULTIPLICATIONS = 4_000_000_000L;

  private static final long MOST_ROWS = 50_000;
  private static final long MOST_MATRIX_ENTRIES = 2_000_000;
  private static final long MOST_FACTOR_ENTRIES = 16_000_000;

  private final Cholesky factor;
  private final LevelSize size;

  /** The symbolic factorisation: the gathered matrix, and an ordering within the limits. */
  public static final class Symbolic {
    private final CsrMatrix whole;
    private final Envelope envelope;
    private final Level level;

    private Symbolic(CsrMatrix whole, Envelope envelope, Level level) {
      this.whole = whole;
      this.envelope = envelope;
      this.level = level;
    }

    /** The number of entries in the factor. */
    public long entries() {
      return envelope.entries();
    }

    /** An upper bound on the multiplications of the numeric factorisation. */
    public long multiplications() {
      return envelope.multiplications();
    }

    /** Collective. Factors {@code scale} times the matrix; empty unless it is semidefinite. */
    public Optional<Factorisation> factor(double scale) {
      boolean certain = level.isLaplacianLike(scale);
      return Profile.of(level.comm())
          .during(Phase.FACTOR, () -> Cholesky.of(whole, scale, envelope, certain))
          .map(factor -> new Factorisation(factor, LevelSize.of(level.matrix())));
    }
  }

  private Factorisation(Cholesky factor, LevelSize size) {
    this.factor = factor;
    this.size = size;
  }

  /** Collective. Empty if the level is not symmetric, or is beyond the limits. */
  public static Optional<Symbolic> symbolic(Level level) {
    return Profile.of(level.comm()).during(Phase.FACTOR, () -> ordered(level));
  }

  private static Optional<Symbolic> ordered(Level level) {
    if (!isCandidate(level)) {
      return Optional.empty();
    }
    CsrMatrix whole = gather(level.matrix());
    Envelope envelope =
        Envelope.narrowest(whole, narrow(Gather.everywhere(level.comm(), level.labels())));
    if (envelope.entries() > MOST_FACTOR_ENTRIES
        || envelope.multiplications() > MOST_MULTIPLICATIONS) {
      return Optional.empty();
    }
    return Optional.of(new Symbolic(whole, envelope, level));
  }

  /** Collective. Whether the level is symmetric, and small enough to be gathered and looked at. */
  public static boolean isCandidate(Level level) {
    return level.symmetric()
        && level.size() <= MOST_ROWS
        && level.matrix().countEntries() <= MOST_MATRIX_ENTRIES;
  }

  @Override
  public Action in(Workspace work) {
    return new Substitution(factor, size.layout(), work);
  }

  @Override
  public List<LevelSize> levels() {
    return List.of(size);
  }

  @Override
  public Optional<String> whyDouble() {
    return Optional.of("there is no cycle");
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
