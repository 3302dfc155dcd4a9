package rapnet.saddle;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import rapnet.amg.RowSummary;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.solve.PenaltyRows;
import rapnet.sparse.LocalSize;
import rapnet.threads.Workers;

/**
 * The system as one matrix, in the caller's own values. Each rank owns its rows of each velocity in
 * turn, and then its pressures.
 */
record WholeSystem(
    RowLayout layout,
    List<Placement> velocity,
    Placement pressure,
    DistributedMatrix assembled,
    Backend.Space space,
    Backend.Matrix matrix,
    Optional<PenaltyRows> penalties) {

  /** Collective. */
  static WholeSystem of(
      Workers workers, Backend backend, SaddleBlocks blocks, List<DistributedMatrix> gradient) {
    Communicator comm = blocks.compliance().comm();
    long owned = blocks.unknowns().stream().mapToLong(RowLayout::owned).sum();
    RowLayout layout =
        RowLayout.owning(comm, Together.get(comm, () -> LocalSize.of(owned, "rows")));
    List<Placement> places = new ArrayList<>();
    int first = 0;
    for (RowLayout unknown : blocks.unknowns()) {
      places.add(Placement.run(layout, first, unknown.owned()));
      first += unknown.owned();
    }
    Placement pressure = places.removeLast();
    BlockSum sum = new BlockSum(layout, layout);
    for (int direction = 0; direction < places.size(); direction++) {
      Placement velocity = places.get(direction);
      sum.add(1, blocks.velocity().get(direction), velocity, velocity)
          .add(1, gradient.get(direction), velocity, pressure)
          .add(1, blocks.divergence().get(direction), pressure, velocity);
    }
    DistributedMatrix matrix = sum.add(-1, blocks.compliance(), pressure, pressure).sum(workers);
    Backend.Space space = backend.space(matrix);
    return new WholeSystem(
        layout,
        List.copyOf(places),
        pressure,
        matrix,
        space,
        backend.pack(matrix, 1, space, space, Precision.DOUBLE),
        PenaltyRows.among(
            matrix,
            RowSummary.of(workers, matrix.local()),
            first - blocks.compliance().rows().owned()));
  }
}
