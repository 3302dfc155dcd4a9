package rapnet.app.gallery;

import java.util.List;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.dist.Triplets;
import rapnet.fault.BadInputException;
import rapnet.fault.HeapLimit;
import rapnet.threads.Workers;

/**
 * Mixed elasticity, or Stokes flow where lambda is huge, on the unit square with fixed walls (the
 * MAC scheme). Pressures lie in the cells and each velocity on the inner faces across its
 * direction. All are numbered with x running fastest.
 *
 * @param velocity minus mu times the Laplacian, for x and for y
 * @param divergence minus the derivative, for x and for y
 * @param compliance the identity over lambda + mu
 */
public record StaggeredGrid(
    List<DistributedMatrix> velocity,
    List<DistributedMatrix> divergence,
    DistributedMatrix compliance) {
  private static final int MOST_CELLS_A_SIDE = 1_000_000;
  private static final int ENTRIES_A_CELL = 15;

  /** Collective. Each rank makes its own rows of the n x n cells only. */
  public static StaggeredGrid generate(
      Communicator comm, Workers workers, int n, double lambda, double mu) {
    if (n < 2 || n > MOST_CELLS_A_SIDE) {
      throw new BadInputException(
          "a staggered grid has from 2 to %d cells a side, not %d".formatted(MOST_CELLS_A_SIDE, n));
    }
    if (!(mu > 0 && Double.isFinite(mu) && lambda + mu > 0)) {
      throw new BadInputException(
          "mu must be positive and lambda above -mu, not " + mu + " and " + lambda);
    }
    RowLayout cells = RowLayout.even(comm, (long) n * n);
    RowLayout faces = RowLayout.even(comm, (long) n * (n - 1));
    Together.run(
        comm,
        () ->
            HeapLimit.require(
                GeneratedRows.bytes(cells, ENTRIES_A_CELL),
                "a staggered grid of " + cells.total() + " cells"));
    Faces acrossX = new Faces(faces, n - 1, n);
    Faces acrossY = new Faces(faces, n, n - 1);
    double coupling = mu * n * n;
    return new StaggeredGrid(
        List.of(acrossX.laplacian(workers, coupling), acrossY.laplacian(workers, coupling)),
        List.of(acrossX.divergence(workers, cells), acrossY.divergence(workers, cells)),
        GeneratedRows.build(workers, cells, (cell, sink) -> sink.add(cell, 1 / (lambda + mu))));
  }

  /** The inner faces across one direction, which has one fewer of them than it has cells. */
  private record Faces(RowLayout layout, int width, int height) {
    DistributedMatrix laplacian(Workers workers, double coupling) {
      return GeneratedRows.build(
          workers,
          layout,
          (face, sink) -> {
            long x = face % width;
            long y = face / width;
            // A wall along the velocity is half a cell away, so the value beyond it is the
            // negative.
            boolean besideWall =
                width < height ? y == 0 || y == height - 1 : x == 0 || x == width - 1;
            if (y > 0) {
              sink.add(face - width, -coupling);
            }
            if (x > 0) {
              sink.add(face - 1, -coupling);
            }
            sink.add(face, (besideWall ? 5 : 4) * coupling);
            if (x < width - 1) {
              sink.add(face + 1, -coupling);
            }
            if (y < height - 1) {
              sink.add(face + width, -coupling);
            }
          });
    }

    DistributedMatrix divergence(Workers workers, RowLayout cells) {
      int n = Math.max(width, height);
      boolean acrossX = width < height;
      Triplets entries = new Triplets();
      for (long cell : cells.ownedIndices()) {
        long along = acrossX ? cell % n : cell / n;
        long after = cell / n * width + cell % n;
        if (along > 0) {
          entries.add(cell, after - (acrossX ? 1 : width), n);
        }
        if (along < n - 1) {
          entries.add(cell, after, -n);
        }
      }
      return Assembly.fromTriplets(workers, cells, layout, entries);
    }
  }
}
