package rapnet.precond.lu;

import java.util.Arrays;

/** Rows in doubly linked lists by their degree, so that one of the least is found at once. */
final class DegreeLists {
  private final int[] head;
  private final int[] next;
  private final int[] previous;
  private final int[] degree;
  private int least;

  DegreeLists(int rows) {
    head = new int[rows + 1];
    Arrays.fill(head, -1);
    next = new int[rows];
    previous = new int[rows];
    degree = new int[rows];
  }

  /** The degree that the row was last added with. */
  int degree(int row) {
    return degree[row];
  }

  void add(int row, int itsDegree) {
    degree[row] = itsDegree;
    previous[row] = -1;
    next[row] = head[itsDegree];
    if (next[row] >= 0) {
      previous[next[row]] = row;
    }
    head[itsDegree] = row;
    least = Math.min(least, itsDegree);
  }

  void remove(int row) {
    if (previous[row] < 0) {
      head[degree[row]] = next[row];
    } else {
      next[previous[row]] = next[row];
    }
    if (next[row] >= 0) {
      previous[next[row]] = previous[row];
    }
  }

  /** There must be a row left. */
  int removeLeast() {
    while (head[least] < 0) {
      least++;
    }
    int row = head[least];
    remove(row);
    return row;
  }
}
