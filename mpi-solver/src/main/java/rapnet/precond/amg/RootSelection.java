package rapnet.precond.amg;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import rapnet.comm.Communicator;
import rapnet.dist.Halo;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Prefetch;

/**
 * Selects the aggregates' roots exactly as a serial greedy sweep in priority order would: a
 * candidate becomes a root if none of its strong neighbours is aggregated yet. In parallel this
 * takes rounds, and a candidate waits while an earlier one may still claim one of its neighbours.
 */
final class RootSelection {
  static final long NO_ROOT = -1;

  private static final byte FREE = 0;
  private static final byte TAKEN = 1;
  private static final byte EXCLUDED = 2;
  private static final byte WANTED_HERE = 3;
  private static final byte WANTED_ELSEWHERE = 4;

  private final Halo halo;
  private final CsrMatrix pattern;
  private final int[] start;
  private final int[] neighbour;
  private final byte[] strength;
  private final IntToLongFunction priority;

  // By local node, ghosts included.
  private final byte[] state;
  private final long[] root;
  // By node: this rank's claim before an exchange, and the other ranks' lowest claim after it.
  private final long[] claim;

  RootSelection(StrengthGraph graph, IntToLongFunction priority) {
    this.priority = priority;
    halo = graph.pattern().halo();
    pattern = graph.pattern().local();
    start = pattern.rowStart();
    neighbour = pattern.column();
    strength = graph.strength();
    state = new byte[halo.index().size()];
    root = new long[state.length];
    Arrays.fill(root, NO_ROOT);
    claim = new long[halo.toGhosts().comm().size() > 1 ? state.length : 0];
  }

  /** For each local node, the global index of its aggregate's root. */
  long[] roots() {
    return root;
  }

  /** Keeps the marked nodes out of every neighbourhood, until {@link #release}. */
  void exclude(byte[] marked) {
    for (int node = 0; node < state.length; node++) {
      state[node] = marked[node] == 0 ? state[node] : EXCLUDED;
    }
  }

  void release() {
    freeFrom(EXCLUDED);
  }

  /** Collective. Decides all the candidates, which come in priority order and are overwritten. */
  void select(int[] candidates) {
    Communicator comm = halo.toGhosts().comm();
    if (comm.size() == 1) {
      sweep(candidates, candidates.length);
      return;
    }
    if (!comm.any(candidates.length > 0)) {
      return;
    }
    ClaimExchange exchange = new ClaimExchange(halo);
    boolean[] waits = new boolean[state.length];
    int pending = candidates.length;
    while (true) {
      mark(waits, candidates, pending, true);
      exchangeClaims(exchange, waits);
      mark(waits, candidates, pending, false);
      if (!comm.any(pending > 0)) {
        return;
      }
      pending = sweep(candidates, pending);
    }
  }

  private static void mark(boolean[] waits, int[] candidates, int pending, boolean value) {
    for (int i = 0; i < pending; i++) {
      waits[candidates[i]] = value;
    }
  }

  /** Returns how many candidates must wait, and moves those to the front. */
  private int sweep(int[] candidates, int count) {
    int[] open = new int[Prefetch.BATCH];
    int waiting = 0;
    for (int first = 0; first < count; first += open.length) {
      int size = listOpen(candidates, first, Math.min(count, first + open.length), open);
      Prefetch.columns(pattern, open, 0, size);
      Prefetch.marks(pattern, strength, open, 0, size);
      waiting = decide(open, size, candidates, waiting);
    }
    return waiting;
  }

  private int listOpen(int[] candidates, int from, int to, int[] open) {
    int size = 0;
    for (int i = from; i < to; i++) {
      open[size] = candidates[i];
      size += Integer.signum(state[candidates[i]] ^ TAKEN);
    }
    return size;
  }

  private int decide(int[] open, int size, int[] candidates, int waitingBefore) {
    int waiting = waitingBefore;
    for (int i = 0; i < size; i++) {
      int candidate = open[i];
      if (state[candidate] == TAKEN) {
        continue;
      }
      byte verdict = inspect(candidate);
      if (verdict != TAKEN) {
        markNeighbourhood(candidate, verdict == FREE ? TAKEN : WANTED_HERE);
      }
      if (verdict == WANTED_HERE) {
        candidates[waiting++] = candidate;
      }
    }
    return waiting;
  }

  /** Returns TAKEN if a neighbour is aggregated, WANTED_HERE if it must wait, or else FREE. */
  private byte inspect(int candidate) {
    boolean waits = mustWait(candidate, candidate);
    for (int entry = start[candidate]; entry < start[candidate + 1]; entry++) {
      int node = neighbour[entry];
      if (state[node] != FREE && strength[entry] != 0) {
        if (state[node] == TAKEN) {
          return TAKEN;
        }
        waits |= mustWait(candidate, node);
      }
    }
    return waits ? WANTED_HERE : FREE;
  }

  private boolean mustWait(int candidate, int node) {
    return state[node] == WANTED_HERE
        || (state[node] == WANTED_ELSEWHERE && claim[node] < priority.applyAsLong(candidate));
  }

  private void markNeighbourhood(int candidate, byte mark) {
    long owner = mark == TAKEN ? halo.index().global(candidate) : NO_ROOT;
    state[candidate] = mark;
    root[candidate] = owner;
    for (int entry = start[candidate]; entry < start[candidate + 1]; entry++) {
      int node = neighbour[entry];
      if (strength[entry] != 0 && state[node] != EXCLUDED) {
        state[node] = mark;
        root[node] = owner;
      }
    }
  }

  private void exchangeClaims(ClaimExchange exchange, boolean[] waits) {
    freeFrom(WANTED_HERE);
    int[] shared = exchange.shared();
    int[] ghosts = exchange.ghosts();
    for (int node : ghosts) {
      claim[node] = ClaimExchange.NO_CLAIM;
    }
    for (int node : shared) {
      claimAround(node, waits);
    }
    announceTaken(shared);
    announceTaken(ghosts);
    exchange.resolve(claim);
    applyClaims(shared);
    applyClaims(ghosts);
  }

  /** By symmetry, a row lists both the candidates that claim it and the ghosts that it claims. */
  private void claimAround(int row, boolean[] waits) {
    long own = waits[row] ? priority.applyAsLong(row) : ClaimExchange.NO_CLAIM;
    long earliest = own;
    int end = state[row] == FREE ? start[row + 1] : 0;
    for (int entry = start[row]; entry < end; entry++) {
      int node = neighbour[entry];
      if (strength[entry] == 0) {
        continue;
      }
      if (waits[node]) {
        earliest = Math.min(earliest, priority.applyAsLong(node));
      } else if (node >= pattern.rows() && state[node] != EXCLUDED) {
        claim[node] = Math.min(claim[node], own);
      }
    }
    claim[row] = earliest;
  }

  private void announceTaken(int[] nodes) {
    for (int node : nodes) {
      claim[node] = state[node] == TAKEN ? -1 - root[node] : claim[node];
    }
  }

  private void applyClaims(int[] nodes) {
    for (int node : nodes) {
      if (claim[node] < 0) {
        state[node] = TAKEN;
        root[node] = -1 - claim[node];
      } else if (claim[node] != ClaimExchange.NO_CLAIM) {
        state[node] = WANTED_ELSEWHERE;
      }
    }
  }

  /** Frees the nodes with that mark or a higher one, by arithmetic that the JIT vectorises. */
  private void freeFrom(byte mark) {
    for (int node = 0; node < state.length; node++) {
      state[node] = (byte) (state[node] & ((byte) (state[node] - mark) >> 7));
    }
  }
}
