package rapnet.saddle;

import java.util.List;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.dist.SparseProduct;
import rapnet.threads.Workers;

/** The pressure operators that remain once the velocities are eliminated. Both are collective. */
final class PressureOperators {
  private PressureOperators() {}

  /** {@code B B^T}, from the blocks of both. */
  static DistributedMatrix laplacian(
      Workers workers, List<DistributedMatrix> divergence, List<DistributedMatrix> gradient) {
    RowLayout pressure = gradient.getFirst().columns();
    Placement all = Placement.all(pressure);
    BlockSum sum = new BlockSum(pressure, pressure);
    for (int d = 0; d < gradient.size(); d++) {
      sum.add(1, SparseProduct.of(workers, divergence.get(d), gradient.get(d)), all, all);
    }
    return sum.sum(workers);
  }

  /** {@code B B^T + A_p C}. */
  static DistributedMatrix eliminated(
      Workers workers, DistributedMatrix laplacian, DistributedMatrix ap, DistributedMatrix c) {
    Placement all = Placement.all(c.rows());
    return new BlockSum(c.rows(), c.rows())
        .add(1, laplacian, all, all)
        .add(1, SparseProduct.of(workers, ap, c), all, all)
        .sum(workers);
  }
}
