package rapnet.bench;

import rapnet.app.gallery.Problem;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Renumbering;
import rapnet.sparse.LocalityOrder;
import rapnet.threads.Workers;

/** The matrices that benchmarks run on. */
final class Inputs {
  private Inputs() {}

  /** On one rank, in the order that a solve would use, so that ordering favours neither side. */
  static DistributedMatrix wellOrdered(String familyAndRows) {
    Problem problem = Problem.parse(familyAndRows);
    DistributedMatrix matrix =
        problem.family().generate(new SingleProcess(), Workers.SERIAL, problem.rows(), 1);
    return LocalityOrder.isScattered(matrix.local())
        ? Renumbering.apply(Workers.SERIAL, matrix, LocalityOrder.breadthFirst(matrix.local()))
        : matrix;
  }
}
