package rapnet.app.paper;

import rapnet.Krylov;
import rapnet.app.gallery.RightSides;

/** One way to run a preconditioner on a system: the paper's two, for two kinds of right side. */
enum Protocol {
  ALONE(Krylov.NONE, RightSides.Kind.MANUFACTURED),
  GMRES(Krylov.GMRES, RightSides.Kind.MANUFACTURED),
  ALONE_RANDOM(Krylov.NONE, RightSides.Kind.RANDOM),
  GMRES_RANDOM(Krylov.GMRES, RightSides.Kind.RANDOM);

  static final int RESTART = 2;
  static final double TOLERANCE = 1e-6;
  static final int MOST_ITERATIONS = 1000;

  private final Krylov krylov;
  private final RightSides.Kind rightSide;

  Protocol(Krylov krylov, RightSides.Kind rightSide) {
    this.krylov = krylov;
    this.rightSide = rightSide;
  }

  Krylov krylov() {
    return krylov;
  }

  RightSides.Kind rightSide() {
    return rightSide;
  }

  /** The same iteration on the paper's right-hand side. */
  Protocol manufactured() {
    return krylov == Krylov.NONE ? ALONE : GMRES;
  }
}
