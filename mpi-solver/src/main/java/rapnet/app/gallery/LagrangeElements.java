package rapnet.app.gallery;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import rapnet.app.gallery.LagrangeStencils.Neighbour;
import rapnet.app.gallery.LagrangeStencils.Stencil;
import rapnet.app.gallery.LagrangeStencils.Term;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/**
 * Diffusion with a unit source, on Lagrange elements of any degree and dimension. The nodes of the
 * Dirichlet boundary are eliminated, and each rank makes its own rows only.
 */
final class LagrangeElements {
  private final PerturbedMesh mesh;
  private final int degree;
  private final Box nodes;
  private final LagrangeStencils stencils;

  /** How many cells before a node's own the cell of a term lies, by {@link Term#back}. */
  private final int[] cellsBack;

  private final int firstCell;
  private final double[] measures;

  private LagrangeElements(PerturbedMesh mesh, int degree, RowLayout rows) {
    this.mesh = mesh;
    this.degree = degree;
    Box cells = mesh.cells();
    int dimensions = cells.dimensions();
    nodes = cells.innerNodes(degree);
    stencils = LagrangeStencils.of(new LagrangeBasis(dimensions, degree));
    Box corners = Box.cube(dimensions, 2);
    cellsBack =
        IntStream.range(0, corners.points())
            .map(back -> cells.point(corners.coordinates(back)))
            .toArray();
    // The owned nodes touch only these whole layers of cells.
    int plane = nodes.stride(dimensions - 1);
    int layer = cells.stride(dimensions - 1);
    int endPlane = Math.ceilDiv((int) rows.first() + rows.owned(), plane);
    firstCell = (int) rows.first() / plane / degree * layer;
    measures = mesh.measure(firstCell, (endPlane / degree + 1) * layer, stencils.simplices());
  }

  /** Collective. Poisson's equation on the unit square or cube, with about so many rows. */
  static GeneratedSystem generate(
      Communicator comm,
      Workers workers,
      Family family,
      LagrangeBasis basis,
      long wantedRows,
      long seed) {
    Box cells = Box.cells(basis.dimensions(), basis.degree(), wantedRows);
    RowLayout rows = RowLayout.even(comm, cells.innerNodes(basis.degree()).points());
    GeneratedRows.requireRoom(family, rows, GeneratedRows.bytes(rows, entriesPerRow(basis)));
    PerturbedMesh mesh = new PerturbedMesh(cells, _ -> 1, new double[basis.dimensions()], seed);
    return new LagrangeElements(mesh, basis.degree(), rows).build(workers, rows);
  }

  /** Of degree 1 to 3, sometimes with coefficients that jump or that favour a direction. */
  static DistributedMatrix draw(int wantedRows, RandomGenerator random) {
    int dimensions = random.nextInt(2, 4);
    int degree = random.nextInt(1, 4);
    int nodes =
        RandomMatrix.affordable(wantedRows, entriesPerRow(new LagrangeBasis(dimensions, degree)));
    int side = Box.cells(dimensions, degree, nodes).side()[0];
    Box cells = Box.draw(dimensions, Math.powExact(side, dimensions), random);
    double contrast = random.nextInt(3) > 0 ? 1 : RandomMatrix.logUniform(2, 1000, random);
    double[] coefficient = cells.blocks(contrast, random);
    double length = random.nextInt(3) > 0 ? 0 : RandomMatrix.logUniform(1, 15, random);
    double[] fibre = random.doubles(dimensions, -1, 1).map(x -> length * x).toArray();
    PerturbedMesh mesh =
        new PerturbedMesh(cells, cell -> coefficient[cell], fibre, random.nextLong());
    RowLayout rows = RowLayout.even(new SingleProcess(), cells.innerNodes(degree).points());
    return new LagrangeElements(mesh, degree, rows).build(Workers.SERIAL, rows).matrix();
  }

  private static int entriesPerRow(LagrangeBasis basis) {
    List<Stencil> all = LagrangeStencils.of(basis).byPlace();
    return Math.ceilDiv(all.stream().mapToInt(one -> one.neighbours().size()).sum(), all.size());
  }

  private GeneratedSystem build(Workers workers, RowLayout rows) {
    DistributedMatrix matrix =
        GeneratedRows.build(
            workers,
            rows,
            (row, sink) -> {
              int[] node = nodes.coordinates((int) row);
              int cell = cell(node);
              for (Neighbour neighbour : stencil(node).neighbours()) {
                if (isInner(node, neighbour.offset())) {
                  sink.add(row + nodes.point(neighbour.offset()), sum(neighbour.terms(), cell, 1));
                }
              }
            });
    return GeneratedSystem.loaded(
        matrix,
        row -> {
          int[] node = nodes.coordinates(row);
          return sum(stencil(node).load(), cell(node), 0);
        });
  }

  private boolean isInner(int[] node, int[] offset) {
    for (int axis = 0; axis < node.length; axis++) {
      int moved = node[axis] + offset[axis];
      if (moved < 0 || moved >= nodes.side()[axis]) {
        return false;
      }
    }
    return true;
  }

  private int cell(int[] node) {
    int cell = 0;
    for (int axis = node.length - 1; axis >= 0; axis--) {
      cell = cell * mesh.cells().side()[axis] + (node[axis] + 1) / degree;
    }
    return cell;
  }

  private Stencil stencil(int[] node) {
    int place = 0;
    for (int axis = node.length - 1; axis >= 0; axis--) {
      place = place * degree + (node[axis] + 1) % degree;
    }
    return stencils.byPlace().get(place);
  }

  /** Sums the terms' factors times their simplices' measures, from that measure on. */
  private double sum(List<Term> terms, int cell, int firstMeasure) {
    double sum = 0;
    for (Term term : terms) {
      int simplex =
          (cell - cellsBack[term.back()] - firstCell) * stencils.simplices().size()
              + term.simplex();
      int at = simplex * mesh.measures() + firstMeasure;
      for (double factor : term.factors()) {
        sum += factor * measures[at++];
      }
    }
    return sum;
  }
}
