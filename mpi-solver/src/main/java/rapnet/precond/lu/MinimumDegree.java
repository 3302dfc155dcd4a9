package rapnet.precond.lu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import rapnet.sparse.CsrMatrix;

/**
 * An order of elimination with little fill-in: approximate minimum degree (Amestoy, Davis and Duff,
 * 1996). An eliminated row becomes an element, which stands for the clique of its neighbours. Rows
 * with the same neighbours are merged, and leave together.
 */
final class MinimumDegree {
  private static final int[] NONE = {};
  // A row longer than this many times the root of the size goes last, and is not looked at.
  private static final int HUB = 10;

  // By row: its neighbouring rows and elements, and the rows that it stands for.
  private final int[][] links;
  private final int[][] elements;
  private final int[] weight;
  private final int[] nextMember;
  private final int[] lastMember;
  // By element: its rows, which are none once it is absorbed, and their weight.
  private final int[][] clique;
  private final int[] cliqueWeight;
  // By element, during one step: the weight of its rows outside the new clique.
  private final int[] outside;
  private final int[] seenAt;
  private final int[] inCliqueAt;
  private final DegreeLists lists;
  private int step;
  private int left;

  private MinimumDegree(CsrMatrix graph) {
    int rows = graph.rows();
    weight = new int[rows];
    Arrays.setAll(weight, row -> graph.rowLength(row) > HUB * Math.sqrt(rows) ? 0 : 1);
    left = Arrays.stream(weight).sum();
    links = new int[rows][];
    elements = new int[rows][];
    clique = new int[rows][];
    Arrays.fill(elements, NONE);
    Arrays.fill(clique, NONE);
    nextMember = new int[rows];
    Arrays.fill(nextMember, -1);
    lastMember = IntStream.range(0, rows).toArray();
    cliqueWeight = new int[rows];
    outside = new int[rows];
    seenAt = new int[rows];
    inCliqueAt = new int[rows];
    lists = new DegreeLists(rows);
    for (int row = 0; row < rows; row++) {
      links[row] =
          Arrays.copyOfRange(graph.column(), graph.rowStart()[row], graph.rowStart()[row + 1]);
      Arrays.sort(links[row]);
      if (weight[row] > 0) {
        lists.add(row, links[row].length);
      }
    }
  }

  /**
   * The rows of a symmetric pattern in groups, in the order in which to eliminate them. Empty once
   * a clique has more than {@code mostInAClique} rows.
   */
  static Optional<List<int[]>> groups(CsrMatrix graph, int mostInAClique) {
    MinimumDegree search = new MinimumDegree(graph);
    int[] hubs = IntStream.range(0, graph.rows()).filter(row -> search.weight[row] == 0).toArray();
    List<int[]> groups = new ArrayList<>();
    while (search.left > 0) {
      int pivot = search.lists.removeLeast();
      search.eliminate(pivot);
      if (search.cliqueWeight[pivot] > mostInAClique) {
        return Optional.empty();
      }
      groups.add(
          IntStream.iterate(pivot, row -> row >= 0, row -> search.nextMember[row]).toArray());
    }
    if (hubs.length > 0) {
      groups.add(hubs);
    }
    return Optional.of(groups);
  }

  private void eliminate(int pivot) {
    step++;
    left -= weight[pivot];
    weight[pivot] = 0;
    int[] rows = neighboursOf(pivot);
    for (int row : rows) {
      lists.remove(row);
      for (int element : elements[row]) {
        outside[element] =
            (seenAt[element] == step ? outside[element] : cliqueWeight[element]) - weight[row];
        seenAt[element] = step;
      }
    }
    int[] external = new int[rows.length];
    for (int at = 0; at < rows.length; at++) {
      external[at] = prune(rows[at], pivot);
      // A row with no neighbour outside the clique causes no fill-in.
      if (external[at] == 0) {
        left -= weight[rows[at]];
        merge(rows[at], pivot);
        weight[pivot] = 0;
      }
    }
    mergeAlike(rows);
    clique[pivot] = Arrays.stream(rows).filter(row -> weight[row] > 0).toArray();
    cliqueWeight[pivot] = weightOf(clique[pivot]);
    for (int at = 0; at < rows.length; at++) {
      int row = rows[at];
      if (weight[row] > 0) {
        long bound = (long) Math.min(external[at], lists.degree(row)) + cliqueWeight[pivot];
        lists.add(row, (int) Math.min(left, bound) - weight[row]);
      }
    }
  }

  /** The pivot's elements are absorbed into its own. */
  private int[] neighboursOf(int pivot) {
    IntStream.Builder found = IntStream.builder();
    collect(links[pivot], found);
    for (int element : elements[pivot]) {
      collect(clique[element], found);
      clique[element] = NONE;
    }
    links[pivot] = NONE;
    elements[pivot] = NONE;
    return found.build().toArray();
  }

  private void collect(int[] rows, IntStream.Builder found) {
    for (int row : rows) {
      if (weight[row] > 0 && inCliqueAt[row] != step) {
        inCliqueAt[row] = step;
        found.add(row);
      }
    }
  }

  /** Drops what the new element covers. Returns a bound on the weight of the other neighbours. */
  private int prune(int row, int pivot) {
    long external = 0;
    int[] kept = Arrays.copyOf(elements[row], elements[row].length + 1);
    int count = 0;
    for (int element : elements[row]) {
      if (outside[element] == 0) {
        clique[element] = NONE;
      } else if (clique[element].length > 0) {
        kept[count++] = element;
        external += outside[element];
      }
    }
    kept[count] = pivot;
    elements[row] = Arrays.copyOf(kept, count + 1);
    count = 0;
    for (int other : links[row]) {
      if (weight[other] > 0 && inCliqueAt[other] != step) {
        links[row][count++] = other;
        external += weight[other];
      }
    }
    links[row] = count < links[row].length ? Arrays.copyOf(links[row], count) : links[row];
    return (int) Math.min(left, external);
  }

  /** Elements are listed by age and links by number, so rows that are alike have equal lists. */
  private void mergeAlike(int[] rows) {
    long[] keys = new long[rows.length];
    for (int at = 0; at < keys.length; at++) {
      long hash = 31L * Arrays.hashCode(elements[rows[at]]) + Arrays.hashCode(links[rows[at]]);
      keys[at] = hash << Integer.SIZE | rows[at];
    }
    Arrays.sort(keys);
    int first = -1;
    for (long key : keys) {
      int row = (int) key;
      if (weight[row] == 0) {
        continue;
      }
      if (first >= 0
          && Arrays.equals(elements[first], elements[row])
          && Arrays.equals(links[first], links[row])) {
        merge(row, first);
      } else {
        first = row;
      }
    }
  }

  private void merge(int row, int into) {
    weight[into] += weight[row];
    weight[row] = 0;
    nextMember[lastMember[into]] = row;
    lastMember[into] = lastMember[row];
    links[row] = NONE;
    elements[row] = NONE;
  }

  private int weightOf(int[] rows) {
    return Arrays.stream(rows).map(row -> weight[row]).sum();
  }
}
