package rapnet.precond.amg;

import rapnet.dist.Accumulator;
import rapnet.sparse.CsrMatrix;

/**
 * Distributes entries of the Galerkin product over paths in a {@link PathGraph}, on one thread. A
 * path's weight is the product of its edges' weights, so paths need not be listed: a forward pass
 * sums the weight that reaches each node, and a backward pass distributes all of a row's entries at
 * once. The values left on the diagonal are meaningless; {@link Sparsifier} overwrites them.
 */
final class PathSharing {
  private final PathGraph graph;
  private final Accumulator onEdges;
  // By node: the total weight of two-step paths from the row, and the amount per unit of weight.
  private final Accumulator reach;
  private final Accumulator rate;

  /** Amounts to add at edges. */
  record Shares(int[] edge, double[] amount) {}

  PathSharing(PathGraph graph) {
    this.graph = graph;
    onEdges = new Accumulator(graph.middle().entries());
    reach = new Accumulator(graph.middle().columns());
    rate = new Accumulator(graph.middle().columns());
  }

  /** Distributes one row of the product, and overwrites {@code entries}. */
  void share(int row, Accumulator entries) {
    CsrMatrix edges = graph.middle();
    for (int edge = edges.rowStart()[row]; edge < edges.rowStart()[row + 1]; edge++) {
      onEdges.add(edge, entries.take(edges.column()[edge]));
    }
    if (shareOverTwoSteps(row, entries)) {
      shareOverThreeSteps(row, entries);
    }
  }

  /** Returns the amounts accumulated so far, and clears them. */
  Shares drain() {
    Shares shares = new Shares(new int[onEdges.size()], new double[onEdges.size()]);
    for (int slot = 0; slot < onEdges.size(); slot++) {
      shares.edge()[slot] = onEdges.index(slot);
      shares.amount()[slot] = onEdges.get(onEdges.index(slot));
    }
    onEdges.clear();
    return shares;
  }

  /** Returns whether any entry is left for longer paths. */
  private boolean shareOverTwoSteps(int row, Accumulator entries) {
    passForward(row, graph.last());
    boolean left = false;
    for (int slot = 0; slot < entries.size(); slot++) {
      int node = entries.index(slot);
      if (reach.get(node) > 0) {
        rate.add(node, entries.take(node) / reach.get(node));
      } else {
        left |= entries.get(node) != 0;
      }
    }
    passBack(row, graph.last());
    return left;
  }

  /** Searches the last step backwards: near a hub, three forward steps would reach every edge. */
  private void shareOverThreeSteps(int row, Accumulator entries) {
    passForward(row, graph.middle());
    int[] start = graph.arrivals().start();
    int[] edge = graph.arrivals().item();
    int[] origin = graph.origin();
    double[] weight = graph.last().value();
    for (int slot = 0; slot < entries.size(); slot++) {
      int node = entries.index(slot);
      if (entries.get(node) == 0) {
        continue;
      }
      double total = 0;
      for (int at = start[node]; at < start[node + 1]; at++) {
        double before = reach.get(origin[at]);
        if (before > 0) {
          total += before * weight[edge[at]];
        }
      }
      double perWeight = entries.get(node) / total;
      for (int at = start[node]; at < start[node + 1] && total > 0; at++) {
        double before = reach.get(origin[at]);
        if (before > 0) {
          double share = perWeight * weight[edge[at]];
          onEdges.add(edge[at], before * share);
          rate.add(origin[at], share);
        }
      }
    }
    passBack(row, graph.middle());
  }

  private void passForward(int row, CsrMatrix second) {
    reach.clear();
    rate.clear();
    CsrMatrix first = graph.first();
    for (int edge = first.rowStart()[row]; edge < first.rowStart()[row + 1]; edge++) {
      if (first.value()[edge] > 0) {
        reach.addRow(first.value()[edge], second, first.column()[edge]);
      }
    }
  }

  private void passBack(int row, CsrMatrix second) {
    CsrMatrix first = graph.first();
    int[] start = first.rowStart();
    int[] column = first.column();
    double[] secondWeight = second.value();
    for (int edge = start[row]; edge < start[row + 1]; edge++) {
      double weight = first.value()[edge];
      if (weight > 0) {
        double total = 0;
        int end = start[column[edge] + 1];
        for (int next = start[column[edge]]; next < end; next++) {
          double share = weight * secondWeight[next] * rate.get(column[next]);
          if (share != 0) {
            onEdges.add(next, share);
            total += share;
          }
        }
        onEdges.add(edge, total);
      }
    }
  }
}
