package rapnet.app.gallery;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/**
 * Poisson's equation with a unit source, on continuous tensor elements in two dimensions. The nodes
 * of the Dirichlet boundary are eliminated.
 */
final class SpectralElements {
  static final int DEGREE = 7;

  private SpectralElements() {}

  /** The assembled one-dimensional row of an inner node, whose first column is {@code first}. */
  private record Line(int first, double[] stiffness, double[] mass, double weight) {
    static Line of(LobattoElement element, int row) {
      int degree = element.weight().length - 1;
      int node = row + 1;
      int start = row / degree * degree;
      int end = (node / degree + 1) * degree;
      double[] stiffness = new double[end - start + 1];
      double[] mass = new double[stiffness.length];
      double weight = 0;
      for (int left = start; left < end; left += degree) {
        weight += element.weight()[node - left];
        for (int other = 0; other <= degree; other++) {
          stiffness[left - start + other] += element.stiffness()[node - left][other];
          mass[left - start + other] += element.mass()[node - left][other];
        }
      }
      return new Line(start - 1, stiffness, mass, weight);
    }
  }

  /** Collective. On the unit square, with the nearest whole number of elements a side. */
  static GeneratedSystem generate(Communicator comm, Workers workers, long rows) {
    return build(comm, workers, Box.cells(2, DEGREE, rows), LobattoElement.of(DEGREE, false), 1);
  }

  /** Of degree 3 to 8, sometimes with a lumped mass or on stretched elements. */
  static DistributedMatrix draw(int rows, RandomGenerator random) {
    int degree = random.nextInt(3, 9);
    int nodes = RandomMatrix.affordable(rows, (degree + 2) * (degree + 2));
    Box cells = Box.draw(2, nodes / (degree * degree), random);
    LobattoElement element = LobattoElement.of(degree, random.nextInt(4) == 0);
    double aspect = random.nextBoolean() ? 1 : RandomMatrix.logUniform(0.25, 4, random);
    return build(new SingleProcess(), Workers.SERIAL, cells, element, aspect).matrix();
  }

  private static GeneratedSystem build(
      Communicator comm, Workers workers, Box cells, LobattoElement element, double aspect) {
    int degree = element.weight().length - 1;
    Box nodes = cells.innerNodes(degree);
    int width = nodes.side()[0];
    int height = nodes.side()[1];
    RowLayout rows = RowLayout.even(comm, nodes.points());
    GeneratedRows.requireRoom(
        Family.SPECTRAL_2D, rows, GeneratedRows.bytes(rows, (degree + 2) * (degree + 2)));
    Line[] line = new Line[Math.max(width, height)];
    Arrays.setAll(line, row -> Line.of(element, row));
    DistributedMatrix matrix =
        GeneratedRows.build(
            workers,
            rows,
            (row, sink) -> {
              Line x = line[(int) row % width];
              Line y = line[(int) row / width];
              for (int j = Math.max(0, -y.first); j < y.mass.length && y.first + j < height; j++) {
                for (int i = Math.max(0, -x.first); i < x.mass.length && x.first + i < width; i++) {
                  double value =
                      aspect * x.stiffness[i] * y.mass[j] + x.mass[i] * y.stiffness[j] / aspect;
                  if (value != 0) {
                    sink.add((long) (y.first + j) * width + x.first + i, value);
                  }
                }
              }
            });
    double jacobian = 0.25 / cells.points();
    return GeneratedSystem.loaded(
        matrix, row -> jacobian * line[row % width].weight * line[row / width].weight);
  }
}
