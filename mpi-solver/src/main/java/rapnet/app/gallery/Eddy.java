package rapnet.app.gallery;

import java.util.random.RandomGenerator;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.random.RandomBits;
import rapnet.threads.Workers;

/**
 * Transport from a uniform source in the unit square, whose walls are held at zero. The flow is a
 * closed eddy, so with little diffusion nothing leaves but across the streamlines.
 *
 * @param wind a uniform flow along the first axis that is added to the eddy
 */
record Eddy(Box nodes, double diffusion, double wind, long seed) {
  static final double UPWIND_DIFFUSION = 1e-6;
  static final double SUPG_DIFFUSION = 5e-6;

  // In mesh widths.
  private static final double SHIFT = 0.25;
  // The corners of the two triangles of a cell, for either diagonal. A corner's bits are its steps.
  private static final int[][][] TRIANGLES = {{{0, 1, 3}, {0, 3, 2}}, {{0, 1, 2}, {1, 3, 2}}};

  static Eddy of(long rows, double diffusion, long seed) {
    return new Eddy(Box.cube(2, Box.sideFor(2, rows)), diffusion, 0, seed);
  }

  /** Either discretisation, from mostly diffusive to hardly so. */
  static DistributedMatrix draw(int rows, RandomGenerator random) {
    Box nodes = Box.cube(2, Box.sideFor(2, rows));
    double peclet = RandomMatrix.logUniform(0.1, 300, random);
    double wind = random.nextBoolean() ? 0 : random.nextDouble(1.5);
    Eddy eddy = new Eddy(nodes, 1 / (peclet * nodes.side()[0]), wind, random.nextLong());
    Communicator comm = new SingleProcess();
    return (random.nextBoolean()
            ? eddy.upwind(comm, Workers.SERIAL)
            : eddy.supg(comm, Workers.SERIAL))
        .matrix();
  }

  /** Collective. First-order finite differences. */
  GeneratedSystem upwind(Communicator comm, Workers workers) {
    RowLayout rows = GridNetwork.rows(comm, Family.RECIRCULATION, nodes);
    GeneratedRows.Rule rule =
        (row, sink) -> {
          int[] at = nodes.coordinates((int) row);
          double[] velocity = velocity((at[0] + 1) * width(), (at[1] + 1) * width());
          double diagonal = 0;
          for (int face = 0; face < 4; face++) {
            int step = 2 * (face % 2) - 1;
            double rate = (Math.max(0, -step * velocity[face / 2]) + diffusion / width()) / width();
            int other = nodes.moved((int) row, face / 2, step);
            if (other >= 0) {
              sink.add(other, -rate);
            }
            diagonal += rate;
          }
          sink.add(row, diagonal);
        };
    return GeneratedSystem.loaded(GeneratedRows.build(workers, rows, rule), _ -> 1);
  }

  /** Collective. Linear elements with streamline diffusion, on a perturbed mesh. */
  GeneratedSystem supg(Communicator comm, Workers workers) {
    RowLayout rows = GridNetwork.rows(comm, Family.SUPG_2D, nodes);
    GeneratedRows.Rule rule =
        (row, sink) -> {
          double[] stencil = stencil(nodes.coordinates((int) row));
          for (int at = 0; at < stencil.length; at++) {
            int beside = nodes.moved((int) row, 0, at % 3 - 1);
            int other = beside < 0 ? -1 : nodes.moved(beside, 1, at / 3 - 1);
            if (other >= 0 && stencil[at] != 0) {
              sink.add(other, stencil[at]);
            }
          }
        };
    return GeneratedSystem.loaded(GeneratedRows.build(workers, rows, rule), _ -> width() * width());
  }

  /** A node's row, over the three by three nodes around it. */
  private double[] stencil(int[] node) {
    double[] stencil = new double[9];
    for (int own = 0; own < 4; own++) {
      // The cell of which the node is that corner.
      int x = node[0] - own % 2;
      int y = node[1] - own / 2;
      double[][] corner = {place(x, y), place(x + 1, y), place(x, y + 1), place(x + 1, y + 1)};
      boolean flipped = distance(corner[1], corner[2]) < distance(corner[0], corner[3]);
      for (int[] triangle : TRIANGLES[flipped ? 1 : 0]) {
        for (int test = 0; test < 3; test++) {
          if (triangle[test] == own) {
            double[] row = element(corner, triangle, test);
            for (int k = 0; k < 3; k++) {
              stencil[4 + triangle[k] % 2 - own % 2 + 3 * (triangle[k] / 2 - own / 2)] += row[k];
            }
          }
        }
      }
    }
    return stencil;
  }

  /** One row of a triangle's matrix. */
  private double[] element(double[][] corner, int[] triangle, int test) {
    double[][] normal = new double[3][];
    double[] centre = new double[2];
    double longest = 0;
    for (int k = 0; k < 3; k++) {
      double[] from = corner[triangle[(k + 1) % 3]];
      double[] to = corner[triangle[(k + 2) % 3]];
      normal[k] = new double[] {from[1] - to[1], to[0] - from[0]};
      longest = Math.max(longest, distance(from, to));
      centre[0] += from[0] / 3;
      centre[1] += from[1] / 3;
    }
    double twiceArea = normal[0][0] * normal[1][1] - normal[0][1] * normal[1][0];
    double[] velocity = velocity(centre[0], centre[1]);
    double speed = distance(velocity, new double[2]);
    double delay = Math.min(longest / (2 * speed), longest * longest / (12 * diffusion));
    double weight = 1.0 / 3 + delay * dot(velocity, normal[test]) / twiceArea;
    double[] row = new double[3];
    for (int k = 0; k < 3; k++) {
      row[k] =
          (diffusion * dot(normal[test], normal[k]) / twiceArea + weight * dot(velocity, normal[k]))
              / 2;
    }
    return row;
  }

  /** The nodes at -1 and beyond the last lie on the walls. */
  private double[] place(int x, int y) {
    int side = nodes.side()[0];
    double shift = Math.min(x, y) < 0 || Math.max(x, y) == side ? 0 : SHIFT;
    long key = RandomBits.at(RandomBits.at(seed, x), y);
    return new double[] {
      width() * (x + 1 + shift * (2 * RandomBits.uniform(key, 0) - 1)),
      width() * (y + 1 + shift * (2 * RandomBits.uniform(key, 1) - 1))
    };
  }

  private double[] velocity(double x, double y) {
    return new double[] {wind + 4 * x * (1 - x) * (2 * y - 1), 4 * y * (1 - y) * (1 - 2 * x)};
  }

  private double width() {
    return 1.0 / (nodes.side()[0] + 1);
  }

  private static double dot(double[] one, double[] other) {
    return one[0] * other[0] + one[1] * other[1];
  }

  private static double distance(double[] one, double[] other) {
    double[] step = {one[0] - other[0], one[1] - other[1]};
    return Math.sqrt(dot(step, step));
  }
}
