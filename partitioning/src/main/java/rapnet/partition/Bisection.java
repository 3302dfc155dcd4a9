package rapnet.partition;

import java.util.Arrays;
import java.util.Comparator;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;

/**
 * Recursive bisection of a small graph, which needs no library. Each cut is across the line between
 * two vertices that lie far apart.
 */
public final class Bisection {
  // These straighten the cut, as steps towards the Fiedler vector.
  private static final int SMOOTHING_SWEEPS = 10;

  private final CsrMatrix graph;
  private final int[] weight;
  // The lowest of the parts that each vertex may still go to.
  private final int[] part;
  private final int[] lastSearch;
  private final int[] distance;
  private final double[] place;
  private final int[] queue;
  private int searches;

  private Bisection(CsrMatrix graph, int[] weight) {
    this.graph = graph;
    this.weight = weight;
    part = new int[graph.rows()];
    lastSearch = new int[part.length];
    distance = new int[part.length];
    place = new double[part.length];
    queue = new int[part.length];
  }

  /** As {@link CoarsePartition.Partitioner#partition}. */
  public static int[] partition(CsrMatrix graph, int[] vertexWeight, int parts) {
    Bisection bisection = new Bisection(graph, vertexWeight);
    bisection.split(Permutations.identity(graph.rows()), 0, parts);
    return bisection.part;
  }

  private void split(int[] vertices, int firstPart, int parts) {
    if (parts == 1) {
      return;
    }
    int[] line = inLine(vertices);
    int lower = parts / 2;
    double left = Arrays.stream(line).mapToDouble(vertex -> weight[vertex]).sum() * lower / parts;
    int cut = 0;
    while (cut < line.length && left >= weight[line[cut]] / 2.0) {
      left -= weight[line[cut++]];
    }
    int[] upper = Arrays.copyOfRange(line, cut, line.length);
    for (int vertex : upper) {
      part[vertex] = firstPart + lower;
    }
    split(Arrays.copyOf(line, cut), firstPart, lower);
    split(upper, firstPart + lower, parts - lower);
  }

  /** One connected piece after another, each from end to end. */
  private int[] inLine(int[] vertices) {
    int[] line = new int[vertices.length];
    int filled = 0;
    int before = searches;
    for (int vertex : vertices) {
      if (lastSearch[vertex] <= before) {
        for (int next : fromEndToEnd(search(vertex))) {
          line[filled++] = next;
        }
      }
    }
    return line;
  }

  private int[] fromEndToEnd(int[] piece) {
    int[] fromOneEnd = search(piece[piece.length - 1]);
    for (int vertex : piece) {
      place[vertex] = distance[vertex];
    }
    for (int vertex : search(fromOneEnd[piece.length - 1])) {
      place[vertex] -= distance[vertex];
    }
    for (int sweep = 0; sweep < SMOOTHING_SWEEPS; sweep++) {
      for (int vertex : piece) {
        smooth(vertex);
      }
    }
    return Arrays.stream(piece)
        .boxed()
        .sorted(Comparator.comparingDouble(vertex -> place[vertex]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private void smooth(int vertex) {
    double sum = place[vertex];
    double total = 1;
    for (int entry = graph.rowStart()[vertex]; entry < graph.rowStart()[vertex + 1]; entry++) {
      if (part[graph.column()[entry]] == part[vertex]) {
        sum += graph.value()[entry] * place[graph.column()[entry]];
        total += graph.value()[entry];
      }
    }
    place[vertex] = sum / total;
  }

  /** The root's piece of its part, breadth first. */
  private int[] search(int root) {
    lastSearch[root] = ++searches;
    distance[root] = 0;
    queue[0] = root;
    int tail = 1;
    for (int head = 0; head < tail; head++) {
      int vertex = queue[head];
      for (int entry = graph.rowStart()[vertex]; entry < graph.rowStart()[vertex + 1]; entry++) {
        int next = graph.column()[entry];
        if (part[next] == part[root] && lastSearch[next] != searches) {
          lastSearch[next] = searches;
          distance[next] = distance[vertex] + 1;
          queue[tail++] = next;
        }
      }
    }
    return Arrays.copyOf(queue, tail);
  }
}
