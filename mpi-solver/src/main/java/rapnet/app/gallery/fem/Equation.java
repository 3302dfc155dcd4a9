package rapnet.app.gallery.fem;

import java.util.function.UnaryOperator;

/** The paper's two operators. Each is steered by a vector field, read at the centre of a cell. */
enum Equation {
  /** Diffusion of 1 along the field, and of {@link #WEAK_DIFFUSION} across it. */
  ANISOTROPIC,
  /** Transport by the field with {@link #WEAK_DIFFUSION}, stabilised by SUPG. */
  ADVECTION;

  static final double WEAK_DIFFUSION = 1e-4;

  /** The paper's field for this operator in the unit cube. */
  Vector3 fieldInCube(Vector3 point) {
    double x = point.x();
    double y = point.y();
    double z = point.z();
    return switch (this) {
      case ANISOTROPIC ->
          new Vector3(x * (1 - y) * (2 - z), y * (1 - z) * (2 - x), z * (1 - x) * (2 - y));
      case ADVECTION ->
          new Vector3(
              x * (1 - 2 * y) * (1 - z), y * (1 - 2 * z) * (1 - x), z * (1 - 2 * x) * (1 - y));
    };
  }

  /** Writes one corner's row of the cell's matrix. */
  void integrate(Cell cell, int corner, UnaryOperator<Vector3> field, double[] row) {
    Vector3 velocity = field.apply(cell.centre());
    double speed = velocity.length();
    Vector3 direction = speed > 0 ? velocity.times(1 / speed) : new Vector3(1, 0, 0);
    // With tau = h / 2|v|, SUPG on linear elements is a diffusion of h |v| / 2 along the flow.
    double lengthwise = this == ADVECTION ? cell.longestEdge() * speed / 2 : 1 - WEAK_DIFFUSION;
    double transport = this == ADVECTION ? speed / cell.corners() : 0;
    double measure = cell.measure();
    Vector3[] gradient = cell.gradients();
    double testSlope = direction.dot(gradient[corner]);
    for (int other = 0; other < cell.corners(); other++) {
      double trialSlope = direction.dot(gradient[other]);
      double diffusion =
          WEAK_DIFFUSION * gradient[corner].dot(gradient[other])
              + lengthwise * (testSlope * trialSlope);
      row[other] = measure * (diffusion + transport * trialSlope);
    }
  }
}
