package rapnet.dist;

import java.util.Arrays;
import rapnet.comm.Reduction;
import rapnet.sparse.LocalComponents;
import rapnet.threads.Workers;

/**
 * The connected components of a square matrix's graph, across ranks.
 *
 * @param halo numbers the components. Each has a slot on one of the ranks that hold it, and some
 *     slots are unused
 * @param ofRow the component of each owned row, by the halo's local numbers
 */
public record Components(Halo halo, int[] ofRow) {
  // Every rank can list this many pieces. Otherwise the rank that leads a component would have to
  // answer all those that share it.
  private static final int FEW_PIECES = 1 << 15;

  /**
   * Collective. Rows are joined by a non-zero entry in either direction. Each rank first finds the
   * components of its own rows, here called pieces, and the pieces are then joined across ranks.
   */
  public static Components of(Workers workers, DistributedMatrix matrix, boolean symmetric) {
    int owned = matrix.rows().owned();
    int[] piece =
        LocalComponents.of(workers, matrix.local(), symmetric && matrix.local().columns() == owned);
    int pieceCount = 0;
    for (int row = 0; row < owned; row++) {
      pieceCount = Math.max(pieceCount, piece[row] + 1);
    }
    RowLayout pieces = RowLayout.owning(matrix.comm(), pieceCount);
    Halo halo = matrix.halo();
    long[] sharedPieces = new long[halo.shared().length];
    Arrays.setAll(sharedPieces, i -> pieces.first() + piece[halo.shared()[i]]);
    long[] remotePiece = halo.toGhosts().send(sharedPieces);
    int[] near = Arrays.copyOfRange(piece, owned, piece.length);
    long[] leader =
        pieces.total() <= FEW_PIECES
            ? joinEverywhere(pieces, near, remotePiece)
            : joinAcrossRanks(pieces, near, remotePiece);
    LocalIndex index = LocalIndex.covering(pieces, leader);
    int[] part = index.local(leader);
    for (int row = 0; row < owned; row++) {
      piece[row] = part[piece[row]];
    }
    return new Components(
        Halo.of(index), owned == piece.length ? piece : Arrays.copyOf(piece, owned));
  }

  /** Collective. For each component that this rank touches, the sum of the ranks' partial sums. */
  public double[] total(double[] partial) {
    LocalIndex index = halo.index();
    if (index.layout().total() > FEW_PIECES) {
      return halo.extend(halo.sum(partial));
    }
    double[] all = new double[(int) index.layout().total()];
    for (int slot = 0; slot < index.size(); slot++) {
      all[(int) index.global(slot)] = partial[slot];
    }
    index.layout().comm().allReduce(all, all.length, Reduction.SUM);
    double[] sums = new double[index.size()];
    Arrays.setAll(sums, slot -> all[(int) index.global(slot)]);
    return sums;
  }

  /** The number of local component numbers. */
  public int slots() {
    return halo.index().size();
  }

  /**
   * Gives each piece the lowest piece of its component as its leader, by hooking and pointer
   * jumping. Link i joins this rank's piece near[i] to the remote piece far[i].
   */
  private static long[] joinAcrossRanks(RowLayout pieces, int[] near, long[] far) {
    long[] leader = pieces.ownedIndices();
    while (true) {
      long[] farLeader = Selection.of(pieces, far).from(leader);
      long[] higher = new long[far.length];
      long[] lower = new long[far.length];
      boolean apart = false;
      for (int link = 0; link < far.length; link++) {
        long nearLeader = near[link] < 0 ? farLeader[link] : leader[near[link]];
        higher[link] = Math.max(nearLeader, farLeader[link]);
        lower[link] = Math.min(nearLeader, farLeader[link]);
        apart |= higher[link] != lower[link];
      }
      if (!pieces.comm().any(apart)) {
        return leader;
      }
      leader = jumpPointers(pieces, hook(pieces, leader, higher, lower));
    }
  }

  /** The same, on a list of all pieces that each rank holds. */
  private static long[] joinEverywhere(RowLayout pieces, int[] near, long[] far) {
    long[] leader = new long[(int) pieces.total()];
    Arrays.setAll(leader, piece -> piece);
    int first = (int) pieces.first();
    while (true) {
      long[] hooked = leader.clone();
      for (int link = 0; link < far.length; link++) {
        long farLeader = leader[(int) far[link]];
        long nearLeader = near[link] < 0 ? farLeader : leader[first + near[link]];
        int higher = (int) Math.max(nearLeader, farLeader);
        hooked[higher] = Math.min(hooked[higher], Math.min(nearLeader, farLeader));
      }
      pieces.comm().allReduce(hooked, hooked.length, Reduction.MIN);
      if (Arrays.equals(hooked, leader)) {
        return Arrays.copyOfRange(leader, first, first + pieces.owned());
      }
      Arrays.setAll(leader, piece -> hooked[piece] == piece ? piece : leader[(int) hooked[piece]]);
    }
  }

  private static long[] hook(RowLayout pieces, long[] leader, long[] higher, long[] lower) {
    LocalIndex index = LocalIndex.covering(pieces, higher);
    long[] offer = Arrays.copyOf(leader, index.size());
    Arrays.fill(offer, leader.length, offer.length, Long.MAX_VALUE);
    for (int link = 0; link < higher.length; link++) {
      int at = index.local(higher[link]);
      offer[at] = Math.min(offer[at], lower[link]);
    }
    return Halo.of(index).combine(offer, Reduction.MIN);
  }

  private static long[] jumpPointers(RowLayout pieces, long[] chains) {
    long[] leader = chains;
    while (true) {
      long[] next = Selection.of(pieces, leader).from(leader);
      if (!pieces.comm().any(!Arrays.equals(next, leader))) {
        return leader;
      }
      leader = next;
    }
  }
}
