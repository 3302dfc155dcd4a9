package rapnet.dist;

import java.util.Arrays;
import rapnet.comm.Reduction;
import rapnet.comm.Route;
import rapnet.sparse.Permutations;

/**
 * The plan of a halo exchange, which brings a rank the values of its ghosts: the indices that it
 * reads and other ranks own.
 *
 * @param toGhosts from owners to the ranks that hold ghosts; items arrive in ghost order
 * @param shared the owned index of each item that this rank sends on that route
 */
public record Halo(LocalIndex index, Route toGhosts, int[] shared) {
  /** Collective. */
  public static Halo of(LocalIndex index) {
    RowLayout layout = index.layout();
    int[] countByOwner = new int[layout.comm().size()];
    for (long ghost : index.ghosts()) {
      countByOwner[layout.ownerOf(ghost)]++;
    }
    Route toOwners = Route.sending(layout.comm(), countByOwner);
    return new Halo(index, toOwners.reversed(), index.local(toOwners.send(index.ghosts())));
  }

  /** Collective. The ghosts' values, given the owned ones. */
  public long[] fetch(long[] owned) {
    return toGhosts.send(Permutations.select(owned, shared));
  }

  /** Collective. The owned values followed by the ghosts'; the same array if there are none. */
  public long[] extend(long[] owned) {
    long[] ghosts = fetch(owned);
    if (ghosts.length == 0) {
      return owned;
    }
    long[] all = Arrays.copyOf(owned, index.size());
    System.arraycopy(ghosts, 0, all, index.owned(), ghosts.length);
    return all;
  }

  /** Collective. The owned values followed by the ghosts'; the same array if there are none. */
  public double[] extend(double[] owned) {
    double[] ghosts = toGhosts.send(Permutations.select(owned, shared));
    if (ghosts.length == 0) {
      return owned;
    }
    double[] all = Arrays.copyOf(owned, index.size());
    System.arraycopy(ghosts, 0, all, index.owned(), ghosts.length);
    return all;
  }

  /** A number and a word for each local index. */
  public record Pairs(double[] values, long[] words) {}

  /** Collective. Extends both vectors, with one message to each neighbour. */
  public Pairs extend(double[] values, long[] words) {
    long[] outgoing = new long[2 * shared.length];
    for (int i = 0; i < shared.length; i++) {
      outgoing[2 * i] = Double.doubleToRawLongBits(values[shared[i]]);
      outgoing[2 * i + 1] = words[shared[i]];
    }
    long[] ghosts = toGhosts.send(outgoing, 2);
    if (ghosts.length == 0) {
      return new Pairs(values, words);
    }
    Pairs all = new Pairs(Arrays.copyOf(values, index.size()), Arrays.copyOf(words, index.size()));
    for (int i = 0; i < ghosts.length / 2; i++) {
      all.values[index.owned() + i] = Double.longBitsToDouble(ghosts[2 * i]);
      all.words[index.owned() + i] = ghosts[2 * i + 1];
    }
    return all;
  }

  /** Collective. Overwrites the ghosts' part of {@code all} with their owners' values. */
  public void refresh(byte[] all) {
    long[] outgoing = new long[shared.length];
    Arrays.setAll(outgoing, i -> all[shared[i]]);
    long[] ghosts = toGhosts.send(outgoing);
    for (int ghost = 0; ghost < ghosts.length; ghost++) {
      all[index.owned() + ghost] = (byte) ghosts[ghost];
    }
  }

  /**
   * Collective. Sends the ghosts' part of {@code all} to its owners. Item i of the result is for
   * the owned index {@code shared[i]}.
   */
  public long[] collect(long[] all) {
    return toGhosts.reversed().send(Arrays.copyOfRange(all, index.owned(), index.size()));
  }

  /** Collective. For each owned index, its values on all ranks combined. */
  public long[] combine(long[] all, Reduction reduction) {
    long[] incoming = collect(all);
    long[] owned = Arrays.copyOf(all, index.owned());
    for (int i = 0; i < shared.length; i++) {
      owned[shared[i]] = reduction.apply(owned[shared[i]], incoming[i]);
    }
    return owned;
  }

  /** Collective. For each owned index, the sum of its values on all ranks. */
  public double[] sum(double[] all) {
    double[] incoming =
        toGhosts.reversed().send(Arrays.copyOfRange(all, index.owned(), index.size()));
    double[] owned = Arrays.copyOf(all, index.owned());
    for (int i = 0; i < shared.length; i++) {
      owned[shared[i]] += incoming[i];
    }
    return owned;
  }
}
