package rapnet.app.gallery;

import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/**
 * Groundwater flow in aquifers that alternate with clays, one layer of flat cells each. Rain feeds
 * the top aquifer, and the head is fixed along one edge of each. Units are metres and days.
 */
public final class Aquifers {
  static final int LAYERS = 7;
  static final double CLAY = 1e-5;

  private static final double SAND = 10;
  private static final double DECADES = 0.7;
  private static final double LENGTH = 4;
  private static final double WIDTH = 250;
  private static final double THICKNESS = 10;
  private static final double RECHARGE = 1e-4;

  private Aquifers() {}

  /**
   * Collective. On the nearest seven whole squares.
   *
   * @param clay its typical conductivity, where an aquifer's is 10
   */
  public static GeneratedSystem generate(
      Communicator comm, Workers workers, long rows, double clay, long seed) {
    int side = Box.sideFor(2, rows / LAYERS);
    Box box = new Box(new int[] {side, side, LAYERS});
    return build(comm, workers, new GaussianField(box, LENGTH, 2, seed), DECADES, clay, WIDTH);
  }

  /** Collective. The heads along that edge are unknowns too, whose columns stay as they are. */
  static GeneratedSystem withDirichletRows(
      Communicator comm, Workers workers, long rows, long seed) {
    GeneratedSystem free = generate(comm, workers, rows, CLAY / 10, seed);
    int side = Box.sideFor(2, rows / LAYERS);
    Box box = new Box(new int[] {side, side, LAYERS});
    int first = (int) free.matrix().rows().first();
    IntPredicate fixed = row -> box.coordinate(first + row, 0) == 0 && !isClay(box, first + row);
    DistributedMatrix matrix =
        free.matrix().filtered(workers, (row, column, _) -> column == row || !fixed.test(row));
    double[] load = free.load().orElseThrow();
    for (int row : IntStream.range(0, load.length).filter(fixed).toArray()) {
      matrix.local().value()[matrix.local().rowStart()[row]] = 1;
      load[row] = 0;
    }
    return new GeneratedSystem(matrix, Optional.of(load));
  }

  /** From 3 to 12 layers, whose vertical couplings may be the strong ones or the weak ones. */
  static DistributedMatrix draw(int rows, RandomGenerator random) {
    int layers = random.nextInt(3, 13);
    int[] plan = Box.draw(2, rows / layers, random).side();
    Box box = new Box(new int[] {plan[0], plan[1], layers});
    double length = RandomMatrix.logUniform(1, 5, random);
    GaussianField field = new GaussianField(box, length, 2, random.nextLong());
    double decades = random.nextDouble(0.1, 0.9);
    double clay = SAND / RandomMatrix.logUniform(10, 1e6, random);
    double width = THICKNESS * RandomMatrix.logUniform(1, 40, random);
    return build(new SingleProcess(), Workers.SERIAL, field, decades, clay, width).matrix();
  }

  /** Within a layer, the conductivity's logarithm has a standard deviation of so many decades. */
  private static GeneratedSystem build(
      Communicator comm,
      Workers workers,
      GaussianField field,
      double decades,
      double clay,
      double width) {
    Box box = field.box();
    RowLayout rows = GridNetwork.rows(comm, Family.AQUIFERS, box);
    IntToDoubleFunction factor = field.around(rows, x -> StrictMath.pow(10, decades * x));
    IntToDoubleFunction conductivity =
        cell -> (isClay(box, cell) ? clay : SAND) * factor.applyAsDouble(cell);
    // Sediments conduct a tenth as well across their layers as along them.
    double vertical = 0.1 * width * width / THICKNESS;
    DistributedMatrix matrix =
        GridNetwork.build(
            workers,
            rows,
            box,
            (cell, next, axis) ->
                GridNetwork.harmonicMean(conductivity, cell, next)
                    * (axis == 2 ? vertical : THICKNESS),
            cell ->
                box.coordinate(cell, 0) > 0 || isClay(box, cell)
                    ? 0
                    : THICKNESS * conductivity.applyAsDouble(cell));
    return GeneratedSystem.loaded(
        matrix, cell -> box.coordinate(cell, 2) == 0 ? RECHARGE * width * width : 0);
  }

  private static boolean isClay(Box box, int cell) {
    return box.coordinate(cell, 2) % 2 == 1;
  }
}
