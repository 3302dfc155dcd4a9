package rapnet.saddle;

import java.util.ArrayList;
import java.util.List;
import rapnet.analysis.MatrixAnalysis;
import rapnet.backend.Backend;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.precond.PackedOperator;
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
    MatrixAnalysis analysis,
    PackedOperator operator) {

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
    return new WholeSystem(
        layout,
        List.copyOf(places),
        pressure,
        MatrixAnalysis.ofSaddle(workers, matrix, first - blocks.compliance().rows().owned()),
        PackedOperator.of(backend, matrix, 1));
  }

  Backend.Space space() {
    return operator.space();
  }
}
