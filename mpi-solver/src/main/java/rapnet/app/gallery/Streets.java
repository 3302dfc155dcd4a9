package rapnet.app.gallery;

import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.random.NormalNumbers;
import rapnet.random.RandomBits;
import rapnet.threads.Workers;

/** The directed Laplacian of a grid with gaps, lognormal weights and some one-way streets. */
final class Streets {
  private static final double BUILT = 0.62;
  private static final double ONE_WAY = 0.2;
  private static final double SPREAD = 1.5;

  private Streets() {}

  /** Collective. On the nearest whole square of crossings. */
  static DistributedMatrix generate(Communicator comm, Workers workers, long rows, long seed) {
    Box box = Box.cube(2, Box.sideFor(2, rows));
    return GeneratedRows.build(
        workers,
        GridNetwork.rows(comm, Family.STREETS, box),
        (row, sink) -> {
          double diagonal = 0;
          for (int face = 0; face < 4; face++) {
            int other = box.moved((int) row, face / 2, 2 * (face % 2) - 1);
            long street = RandomBits.at(seed, 2 * Math.min(row, other) + face / 2);
            double closed = RandomBits.uniform(street, 1);
            if (other >= 0
                && RandomBits.uniform(street, 0) < BUILT
                && (other > row ? closed : 1 - closed) > ONE_WAY / 2) {
              double weight = StrictMath.exp(SPREAD * NormalNumbers.at(street, 2));
              sink.add(other, -weight);
              diagonal += weight;
            }
          }
          sink.add(row, diagonal);
        });
  }
}
