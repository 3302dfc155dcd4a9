package rapnet.precond.lu;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import rapnet.analysis.Level;
import rapnet.backend.Workspace;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.dist.Assembly;
import rapnet.dist.RowLayout;
import rapnet.dist.Selection;
import rapnet.dist.Triplets;
import rapnet.precond.Preconditioner;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * A direct solver for any matrix whose factors fit on the first rank. It assumes nothing about
 * smooth errors, so it solves what every hierarchy fails on. More ranks do not speed it up.
 */
public final class SparseLu implements Preconditioner {
  /** A few minutes of one core. */
  public static final double MOST_MULTIPLICATIONS = 1e12;

  // The rest of the heap is for the matrix, an earlier hierarchy and the iteration.
  private static final double SHARE_OF_HEAP = 0.5;
  // Of the gathered matrix, its transpose and its graph.
  private static final int BYTES_AN_ENTRY = 80;
  private static final int BYTES_A_ROW_OF_A_FRONT = 28;

  private final Multifrontal factors;
  private final Selection byLabel;
  private final LevelSize size;

  private SparseLu(Multifrontal factors, Selection byLabel, LevelSize size) {
    this.factors = factors;
    this.byLabel = byLabel;
    this.size = size;
  }

  /**
   * Collective. Factors {@code scale} times the level. Empty if that takes more multiplications, or
   * too much memory.
   */
  public static Optional<SparseLu> of(Workers workers, Level level, double scale, double most) {
    return Profile.of(level.comm()).during(Phase.FACTOR, () -> factor(workers, level, scale, most));
  }

  @Override
  public Action in(Workspace work) {
    double[][] owned = new double[work.columns()][size.layout().owned()];
    double[] ones = new double[work.columns()];
    Arrays.fill(ones, 1);
    return (residual, correction) -> {
      work.download(residual, ones, owned);
      for (int column = 0; column < owned.length; column++) {
        double[] whole = byLabel.returned(owned[column]);
        factors.solve(whole);
        owned[column] = byLabel.from(whole);
      }
      work.upload(owned, ones, correction);
    };
  }

  @Override
  public List<LevelSize> levels() {
    return List.of(size);
  }

  @Override
  public Optional<String> whyDouble() {
    return Optional.of("there is no cycle");
  }

  private static Optional<SparseLu> factor(
      Workers workers, Level level, double scale, double most) {
    Communicator comm = level.comm();
    LevelSize size = LevelSize.of(level.matrix());
    double room =
        SHARE_OF_HEAP * Runtime.getRuntime().maxMemory() - BYTES_AN_ENTRY * (double) size.entries();
    if (comm.any(room < 0 || size.entries() + size.rows() > Integer.MAX_VALUE / 4)) {
      return Optional.empty();
    }
    RowLayout first = size.layout().merged(comm.size());
    CsrMatrix whole = Assembly.fromTriplets(workers, first, first, entries(level, scale)).local();
    CsrMatrix graph = whole.plusTranspose(workers);
    int widest = (int) Math.min(Math.cbrt(3 * most), Math.sqrt(room / Double.BYTES));
    Optional<List<Front>> fronts =
        MinimumDegree.groups(graph, widest)
            .map(groups -> Front.of(graph, groups))
            .filter(found -> fits(found, room, most));
    if (comm.any(fronts.isEmpty())) {
      return Optional.empty();
    }
    Multifrontal factors =
        Together.get(comm, () -> new Multifrontal(workers, whole, fronts.orElseThrow()));
    return Optional.of(new SparseLu(factors, Selection.of(first, level.labels()), size));
  }

  /** In the user's numbers, so that the order of elimination does not depend on the ranks. */
  private static Triplets entries(Level level, double scale) {
    CsrMatrix local = level.matrix().local();
    long[] labels = level.matrix().halo().extend(level.labels());
    Triplets entries = new Triplets(local.entries());
    for (int row = 0; row < local.rows(); row++) {
      for (int entry = local.rowStart()[row]; entry < local.rowStart()[row + 1]; entry++) {
        entries.add(labels[row], labels[local.column()[entry]], scale * local.value()[entry]);
      }
    }
    return entries;
  }

  /** Counts the factors, and the Schur complements that wait for their parents. */
  private static boolean fits(List<Front> fronts, double room, double most) {
    double bytes = 0;
    double multiplications = 0;
    for (Front front : fronts) {
      bytes += front.width() * (BYTES_A_ROW_OF_A_FRONT + (double) Double.BYTES * front.width());
      multiplications += front.multiplications();
      if (bytes > room || multiplications > most) {
        return false;
      }
      bytes += Double.BYTES * (double) front.multipliers();
      for (Front child : front.children()) {
        bytes -= Double.BYTES * (double) (child.width() - child.pivots()) * child.width();
      }
    }
    return true;
  }
}
