package rapnet.app.train;

import java.util.Optional;
import rapnet.app.gallery.Family;
import rapnet.gnn.Architecture;
import rapnet.gnn.GeneralArchitecture;
import rapnet.gnn.NetworkShape;
import rapnet.gnn.Units;
import rapnet.model.TrainedCycle;
import rapnet.precond.amg.CoarseSolve;

/** Recipes small enough for tests. */
final class Recipes {
  private Recipes() {}

  static Recipe tiny(Loss loss, Units units, int steps) {
    return tiny(loss, new Architecture(16, 2, units), 0, steps);
  }

  /** With the architecture's default loss. */
  static Recipe tiny(boolean general, int steps) {
    return general
        ? tiny(Loss.KRYLOV, GeneralArchitecture.SMALL, 0, steps)
        : tiny(Loss.ITERATED, Units.RELATIVE, steps);
  }

  static Recipe tiny(Loss loss, NetworkShape architecture, double gmresWeight, int steps) {
    return tiny(loss, architecture, gmresWeight, steps, 3);
  }

  static Recipe tiny(
      Loss loss, NetworkShape architecture, double gmresWeight, int steps, int levels) {
    TrainedCycle cycle = new TrainedCycle(levels, 1, new CoarseSolve(2));
    return new Recipe(
        new FamilySystems(Family.GEOMETRIC_2D, FamilySystems.Draw.PAPER),
        architecture,
        Optional.empty(),
        loss,
        loss == Loss.KRYLOV ? 0 : 0.1,
        gmresWeight,
        200,
        300,
        3,
        steps,
        5e-3,
        cycle,
        cycle,
        600,
        4,
        7);
  }
}
