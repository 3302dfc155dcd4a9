package rapnet.saddle;

import java.util.ArrayList;
import java.util.List;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;

/**
 * The system {@code [A B^T; B -C]}, where {@code A} has one scalar block for each direction. The
 * columns of every block are spread over the ranks like the rows of the unknown that they act on.
 *
 * @param velocity the blocks of {@code A}
 * @param divergence the blocks of {@code B}, with a row for each pressure
 * @param compliance {@code C}
 */
public record SaddleBlocks(
    List<DistributedMatrix> velocity,
    List<DistributedMatrix> divergence,
    DistributedMatrix compliance) {

  /** The layouts of the velocities, and then that of the pressure. */
  public List<RowLayout> unknowns() {
    List<RowLayout> layouts = new ArrayList<>();
    velocity.forEach(block -> layouts.add(block.rows()));
    layouts.add(compliance.rows());
    return layouts;
  }
}
