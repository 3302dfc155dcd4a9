package rapnet.app.gallery;

import java.util.random.RandomGenerator;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.random.NormalNumbers;
import rapnet.random.RandomBits;
import rapnet.threads.Workers;

/**
 * Flow through a lattice of pores, two thirds of whose throats are open. A throat's conductance is
 * the fourth power of its lognormal radius. The first and the last plane have fixed pressures, in
 * rows that hold only the mean diagonal.
 */
public final class Pores {
  static final int FEWEST_ROWS = 27;
  static final double SPREAD = 1;

  private static final double MEDIAN = 1e-15;
  private static final double OPEN = 0.66;
  private static final double INLET_PRESSURE = 2e5;
  private static final double OUTLET_PRESSURE = 1e5;

  private final Box box;
  private final int last;
  private final double spread;
  private final double open;
  private final long key;

  private Pores(Box box, double spread, double open, long seed) {
    this.box = box;
    last = box.dimensions() - 1;
    this.spread = spread;
    this.open = open;
    key = RandomBits.key(seed, "throats");
  }

  /**
   * Collective. On the nearest whole cube.
   *
   * @param spread the standard deviation of a radius's natural logarithm
   */
  public static GeneratedSystem generate(
      Communicator comm, Workers workers, long rows, double spread, long seed) {
    return new Pores(Box.cube(3, Box.sideFor(3, rows)), spread, OPEN, seed).build(comm, workers);
  }

  static DistributedMatrix draw(int rows, RandomGenerator random) {
    Box box = Box.draw(rows, random);
    return new Pores(box, random.nextDouble(0.1, 1), random.nextDouble(0.55, 1), random.nextLong())
        .build(new SingleProcess(), Workers.SERIAL)
        .matrix();
  }

  private GeneratedSystem build(Communicator comm, Workers workers) {
    DistributedMatrix matrix =
        GridNetwork.build(
            workers,
            GridNetwork.rows(comm, Family.PORES, box),
            box,
            (pore, next, axis) -> isFixed(pore) || isFixed(next) ? 0 : throat(next, axis),
            pore -> toPlane(pore, -1) + toPlane(pore, 1));
    return GeneratedSystem.loaded(
        matrix, pore -> INLET_PRESSURE * toPlane(pore, -1) + OUTLET_PRESSURE * toPlane(pore, 1));
  }

  private boolean isFixed(int pore) {
    return box.moved(pore, last, -1) < 0 || box.moved(pore, last, 1) < 0;
  }

  /** A pore's conductance to the fixed pressure behind it (-1) or ahead of it (1). */
  private double toPlane(int pore, int direction) {
    int other = box.moved(pore, last, direction);
    if (other < 0) {
      return 2 * box.dimensions() * open * MEDIAN * StrictMath.exp(8 * spread * spread);
    }
    return isFixed(pore) || !isFixed(other) ? 0 : throat(Math.max(pore, other), last);
  }

  /**
   * The conductance from a pore back along an axis. One such throat of each pore is always open, so
   * that all pores reach the inlet and no rank has to look for sealed clusters.
   */
  private double throat(int pore, int axis) {
    long own = RandomBits.at(key, pore);
    int sure = Math.floorMod(own, box.dimensions());
    while (box.moved(pore, sure, -1) < 0) {
      sure = (sure + 1) % box.dimensions();
    }
    double chance = (open * box.dimensions() - 1) / last;
    return axis == sure || RandomBits.uniform(own, axis) < chance
        ? MEDIAN * StrictMath.exp(4 * spread * NormalNumbers.at(own, axis))
        : 0;
  }
}
