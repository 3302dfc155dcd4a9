package rapnet.precond.lu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import rapnet.sparse.CsrMatrix;

/**
 * The rows of one dense step of a multifrontal elimination (Duff and Reid, 1983).
 *
 * @param rows the pivots, followed by the later rows that they are coupled to
 * @param children the fronts whose Schur complements are added to this one
 */
record Front(int[] rows, int pivots, List<Front> children) {
  // A child that is nearly as wide joins its parent: its zeros cost less than a copy of it.
  private static final double NEARLY = 0.9;

  /** The fronts for groups of pivots in a symmetric pattern. Children come before their parent. */
  static List<Front> of(CsrMatrix graph, List<int[]> groups) {
    int[] groupOf = new int[graph.rows()];
    List<List<Front>> waiting = new ArrayList<>();
    for (int[] group : groups) {
      Arrays.stream(group).forEach(row -> groupOf[row] = waiting.size());
      waiting.add(new ArrayList<>());
    }
    int[] seenAt = new int[graph.rows()];
    List<Front> fronts = new ArrayList<>();
    for (int at = 0; at < groups.size(); at++) {
      int group = at;
      IntStream.Builder later = IntStream.builder();
      IntStream.concat(
              Arrays.stream(groups.get(at)).flatMap(row -> neighbours(graph, row)),
              waiting.get(at).stream().flatMapToInt(Front::laterRows))
          .filter(row -> groupOf[row] > group && seenAt[row] != group + 1)
          .forEach(
              row -> {
                seenAt[row] = group + 1;
                later.add(row);
              });
      Front front =
          joined(groups.get(at), later.build().toArray(), waiting.set(at, List.of()), fronts);
      front
          .laterRows()
          .map(row -> groupOf[row])
          .min()
          .ifPresentOrElse(parent -> waiting.get(parent).add(front), () -> fronts.add(front));
    }
    return fronts;
  }

  int width() {
    return rows.length;
  }

  /** The number of multipliers in its later rows. */
  long multipliers() {
    return (long) pivots * (width() - pivots);
  }

  double multiplications() {
    return (Math.pow(width(), 3) - Math.pow(width() - pivots, 3)) / 3;
  }

  private IntStream laterRows() {
    return Arrays.stream(rows, pivots, rows.length);
  }

  /** Lists the children that stay apart as finished. */
  private static Front joined(
      int[] pivots, int[] later, List<Front> children, List<Front> finished) {
    children.sort(Comparator.comparingInt(child -> child.width() - child.pivots));
    Front widest = new Front(new int[0], 0, List.of());
    if (!children.isEmpty()
        && children.getLast().laterRows().count() >= NEARLY * (pivots.length + later.length)) {
      widest = children.removeLast();
    }
    finished.addAll(children);
    children.addAll(widest.children);
    int[] rows = Arrays.copyOf(widest.rows, widest.pivots + pivots.length + later.length);
    System.arraycopy(pivots, 0, rows, widest.pivots, pivots.length);
    System.arraycopy(later, 0, rows, widest.pivots + pivots.length, later.length);
    return new Front(rows, widest.pivots + pivots.length, children);
  }

  private static IntStream neighbours(CsrMatrix graph, int row) {
    return Arrays.stream(graph.column(), graph.rowStart()[row], graph.rowStart()[row + 1]);
  }
}
