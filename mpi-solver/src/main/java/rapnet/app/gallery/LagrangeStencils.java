package rapnet.app.gallery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of Lagrange elements on a grid whose cells are cut into simplices in Kuhn's way. The
 * nodes then fill a grid that is finer by the degree, and a node's place within its cell decides
 * which simplices and neighbours it has.
 *
 * @param simplices for each simplex of a cell its corners, whose bits are their coordinates
 * @param byPlace the stencil of each place in a cell, counted along the first axis first
 */
record LagrangeStencils(List<int[]> simplices, List<Stencil> byPlace) {
  private static final Map<LagrangeBasis, LagrangeStencils> KNOWN = new ConcurrentHashMap<>();

  /** A node's shares of its simplices' volumes, and its neighbours in ascending order. */
  record Stencil(List<Term> load, List<Neighbour> neighbours) {}

  /**
   * The terms are in the order of their cells and simplices, so that an entry and its mirror image
   * are summed alike.
   */
  record Neighbour(int[] offset, List<Term> terms) {}

  /**
   * What one simplex adds.
   *
   * @param back a bit for each axis along which its cell lies before the node's own
   */
  record Term(int back, int simplex, double[] factors) {}

  static LagrangeStencils of(LagrangeBasis basis) {
    return KNOWN.computeIfAbsent(basis, LagrangeStencils::compute);
  }

  private static LagrangeStencils compute(LagrangeBasis basis) {
    List<int[]> simplices = paths(new int[] {0}, basis.dimensions()).toList();
    Box places = Box.cube(basis.dimensions(), basis.degree());
    return new LagrangeStencils(
        simplices,
        IntStream.range(0, places.points())
            .mapToObj(place -> stencil(basis, simplices, places.coordinates(place)))
            .toList());
  }

  /** Each way along a cell's edges from its first corner to its last one spans a simplex. */
  private static Stream<int[]> paths(int[] start, int dimensions) {
    if (start.length > dimensions) {
      return Stream.<int[]>of(start);
    }
    int end = start[start.length - 1];
    return IntStream.range(0, dimensions)
        .filter(axis -> (end >> axis & 1) == 0)
        .mapToObj(axis -> IntStream.concat(Arrays.stream(start), IntStream.of(end | 1 << axis)))
        .flatMap(longer -> paths(longer.toArray(), dimensions));
  }

  private static Stencil stencil(LagrangeBasis basis, List<int[]> simplices, int[] place) {
    List<int[]> nodes = basis.nodes();
    List<Term> load = new ArrayList<>();
    Map<Integer, Neighbour> neighbours = new TreeMap<>();
    Box reach = Box.cube(place.length, 2 * basis.degree() + 1);
    for (int back = (1 << place.length) - 1; back >= 0; back--) {
      for (int simplex = 0; simplex < simplices.size(); simplex++) {
        int[] corners = simplices.get(simplex);
        for (int[] node : nodes) {
          if (Arrays.stream(offset(corners, node, back, place)).anyMatch(steps -> steps != 0)) {
            continue;
          }
          load.add(new Term(back, simplex, new double[] {basis.mean(node)}));
          for (int[] other : nodes) {
            int[] offset = offset(corners, other, back, place);
            neighbours
                .computeIfAbsent(reach.point(offset), _ -> new Neighbour(offset, new ArrayList<>()))
                .terms()
                .add(new Term(back, simplex, basis.alongEdges(node, other)));
          }
        }
      }
    }
    return new Stencil(load, List.copyOf(neighbours.values()));
  }

  /** The steps on the fine grid from a place to a node of a simplex. */
  private static int[] offset(int[] corners, int[] node, int back, int[] place) {
    int[] offset = new int[place.length];
    for (int axis = 0; axis < offset.length; axis++) {
      offset[axis] = -place[axis];
      for (int corner = 0; corner < corners.length; corner++) {
        offset[axis] += node[corner] * ((corners[corner] >> axis & 1) - (back >> axis & 1));
      }
    }
    return offset;
  }
}
