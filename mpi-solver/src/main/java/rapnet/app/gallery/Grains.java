package rapnet.app.gallery;

import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/**
 * Cell-centred finite volumes for conductive grains in a poor conductor, with a unit drop along the
 * last axis. The grains are where a smooth random field exceeds a threshold.
 */
public final class Grains {
  static final double CONTRAST = 1e6;

  private static final double LENGTH = 1.5;

  // Normal quantiles that give the grains 30% of a square and 10% of a cube, too little to join up.
  private static final double THRESHOLD_2D = 0.5244;
  private static final double THRESHOLD_3D = 1.2816;

  private Grains() {}

  /** Collective. On the nearest whole square or cube. */
  public static GeneratedSystem generate(
      Communicator comm, Workers workers, int dimensions, long rows, double contrast, long seed) {
    Box box = Box.cube(dimensions, Box.sideFor(dimensions, rows));
    GaussianField field = new GaussianField(box, LENGTH, dimensions, seed);
    return build(comm, workers, field, dimensions == 2 ? THRESHOLD_2D : THRESHOLD_3D, contrast);
  }

  /** The grains fill from 5% to 50% of a random box. */
  static DistributedMatrix draw(int rows, RandomGenerator random) {
    Box box = Box.draw(rows, random);
    double length = RandomMatrix.logUniform(0.7, 3, random);
    GaussianField field = new GaussianField(box, length, box.dimensions(), random.nextLong());
    double threshold = random.nextDouble(1.65);
    double contrast = RandomMatrix.logUniform(10, 1e4, random);
    return build(new SingleProcess(), Workers.SERIAL, field, threshold, contrast).matrix();
  }

  private static GeneratedSystem build(
      Communicator comm, Workers workers, GaussianField field, double threshold, double contrast) {
    Box box = field.box();
    int last = box.dimensions() - 1;
    RowLayout rows = GridNetwork.rows(comm, last == 1 ? Family.GRAINS_2D : Family.GRAINS_3D, box);
    IntToDoubleFunction conductivity = field.around(rows, x -> x > threshold ? contrast : 1);
    IntToDoubleFunction inlet =
        cell -> box.moved(cell, last, -1) < 0 ? 2 * conductivity.applyAsDouble(cell) : 0;
    IntToDoubleFunction outlet =
        cell -> box.moved(cell, last, 1) < 0 ? 2 * conductivity.applyAsDouble(cell) : 0;
    DistributedMatrix matrix =
        GridNetwork.build(
            workers,
            rows,
            box,
            (cell, next, _) -> GridNetwork.harmonicMean(conductivity, cell, next),
            cell -> inlet.applyAsDouble(cell) + outlet.applyAsDouble(cell));
    return GeneratedSystem.loaded(matrix, inlet);
  }
}
