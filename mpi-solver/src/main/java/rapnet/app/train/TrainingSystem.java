package rapnet.app.train;

import java.util.Arrays;
import rapnet.analysis.ConstantModes;
import rapnet.analysis.Level;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.gnn.Architecture;
import rapnet.gnn.NetworkShape;
import rapnet.gnn.StandardArchitecture;
import rapnet.precond.amg.Hierarchy;
import rapnet.threads.Workers;

/**
 * One small system on one rank, and its plain aggregation.
 *
 * @param floatingPart each row's connected part if that has a constant null vector, else -1
 */
record TrainingSystem(Hierarchy plain, int[] floatingPart) {
  static TrainingSystem of(DistributedMatrix matrix, int levels, NetworkShape shape) {
    Level finest = Level.finest(Workers.SERIAL, matrix, matrix.rows().ownedIndices());
    Hierarchy hierarchy =
        Hierarchy.aggregate(
            Workers.SERIAL, finest, shape instanceof StandardArchitecture ? 1 : levels, 1);
    // The general network still has a smoother to learn.
    if (hierarchy.transfers().isEmpty() && shape instanceof Architecture) {
      throw new BadInputException(
          "a training system does not coarsen, so there is nothing to learn");
    }
    int[] part = new int[matrix.rows().owned()];
    Arrays.fill(part, -1);
    ConstantModes.of(Workers.SERIAL, finest)
        .ifPresent(nullSpace -> Arrays.setAll(part, row -> (int) nullSpace.partOf(row)));
    return new TrainingSystem(hierarchy, part);
  }

  int rows() {
    return floatingPart.length;
  }
}
