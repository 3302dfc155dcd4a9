package rapnet;

import java.util.ArrayList;
import java.util.List;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.config.Agreement;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.saddle.SaddleBlocks;

/** A caller's blocks of a saddle-point system, and the checks that they fit together. */
record GivenBlocks(List<SparseMatrix> a, List<SparseMatrix> b, SparseMatrix c) {
  /** Collective. */
  SaddleBlocks distribute() {
    Communicator comm = c.ranks().comm();
    Together.run(comm, this::check);
    Agreement.require(comm, a.size(), "the number of velocity blocks");
    List<DistributedMatrix> velocity = new ArrayList<>();
    List<DistributedMatrix> divergence = new ArrayList<>();
    for (int d = 0; d < a.size(); d++) {
      velocity.add(a.get(d).over(a.get(d).layout()));
      divergence.add(b.get(d).over(a.get(d).layout()));
    }
    return new SaddleBlocks(velocity, divergence, c.over(c.layout()));
  }

  /** Collective. A further block that acts on the pressures. */
  DistributedMatrix onPressures(SparseMatrix block, String name) {
    Together.run(c.ranks().comm(), () -> requireFit(block, name, c.layout(), c.rows()));
    return block.over(c.layout());
  }

  private void check() {
    if (a.isEmpty() || a.size() != b.size()) {
      throw new BadInputException(
          "a and b need one block for each direction, but have %d and %d"
              .formatted(a.size(), b.size()));
    }
    requireFit(c, "c", c.layout(), c.rows());
    for (int d = 0; d < a.size(); d++) {
      requireFit(a.get(d), "a[" + d + "]", a.get(d).layout(), a.get(d).rows());
      requireFit(b.get(d), "b[" + d + "]", c.layout(), a.get(d).rows());
    }
  }

  private void requireFit(SparseMatrix block, String name, RowLayout rows, long columns) {
    if (!block.ranks().equals(c.ranks())) {
      throw new BadInputException(name + " and c were made on different Ranks");
    }
    if (block.rows() != rows.total() || block.columns() != columns) {
      throw new BadInputException(
          "%s is %d x %d, but must be %d x %d"
              .formatted(name, block.rows(), block.columns(), rows.total(), columns));
    }
    if (block.layout().owned() != rows.owned()) {
      throw new BadInputException(
          "rank %d owns %d rows of %s, but %d of c"
              .formatted(rows.comm().rank(), block.layout().owned(), name, rows.owned()));
    }
  }
}
