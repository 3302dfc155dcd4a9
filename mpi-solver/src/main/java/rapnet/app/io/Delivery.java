package rapnet.app.io;

import java.util.Arrays;
import java.util.function.Consumer;
import rapnet.comm.Communicator;
import rapnet.comm.Route;
import rapnet.comm.Together;
import rapnet.dist.RowLayout;
import rapnet.sparse.Buckets;
import rapnet.sparse.Permutations;

/** Takes a file's entries to the ranks that own their rows, without flooding any of them. */
final class Delivery {
  private static final long SMALLEST_SHARE = 1 << 14;
  private static final long LARGEST_SHARE = 1 << 28;

  private final RowLayout rows;
  private final long share;

  /** The file has that many entries. */
  Delivery(RowLayout rows, long entries) {
    this.rows = rows;
    long even = entries / rows.comm().size();
    share = Math.clamp(even + even / 4, SMALLEST_SHARE, LARGEST_SHARE);
  }

  /** Returns a little more than a rank's even share of the entries. */
  long share() {
    return share;
  }

  /**
   * Collective. Gives the receiver the entries of this rank's rows, in the order of the file. It
   * gets a round's entries in parts if they exceed a share, and must not communicate.
   */
  void sendAll(EntrySource.Batches batches, Consumer<Entries> receiver) {
    batches.forEach(batch -> send(batch, receiver));
  }

  private void send(Entries batch, Consumer<Entries> receiver) {
    int ranks = rows.comm().size();
    if (ranks == 1) {
      receiver.accept(batch);
      return;
    }
    int[] owner = new int[batch.size()];
    Arrays.setAll(owner, entry -> rows.ownerOf(batch.row(entry)));
    sendFrom(0, ranks, batch, Buckets.of(owner, ranks), receiver);
  }

  private void sendFrom(
      int fromRank, int toRank, Entries batch, Buckets byOwner, Consumer<Entries> receiver) {
    Communicator comm = rows.comm();
    boolean sending = comm.rank() >= fromRank && comm.rank() < toRank;
    Route route = Route.sending(comm, sending ? byOwner.sizes() : new int[comm.size()]);
    if (toRank - fromRank > 1 && comm.any(route.senders().items() > share)) {
      int middle = (fromRank + toRank) >>> 1;
      sendFrom(fromRank, middle, batch, byOwner, receiver);
      sendFrom(middle, toRank, batch, byOwner, receiver);
      return;
    }
    int[] order = sending ? byOwner.item() : new int[0];
    Entries mine =
        new Entries(
            route.send(Permutations.select(batch.markedRow(), order)),
            route.send(Permutations.select(batch.column(), order)),
            route.send(Permutations.select(batch.value(), order)));
    Together.run(comm, () -> receiver.accept(mine));
  }
}
