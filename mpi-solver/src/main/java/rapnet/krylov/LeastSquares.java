package rapnet.krylov;

/** The Hessenberg least-squares problem of GMRES, kept triangular by Givens rotations. */
final class LeastSquares {
  private final double[][] triangle;
  private final double[] cosine;
  private final double[] sine;
  private final double[] rightSide;
  private double initial;
  private int size;

  LeastSquares(int capacity) {
    triangle = new double[capacity][0];
    cosine = new double[capacity];
    sine = new double[capacity];
    rightSide = new double[capacity + 1];
  }

  void reset(double residual) {
    size = 0;
    initial = residual;
    rightSide[0] = residual;
  }

  /** Appends a Hessenberg column. Returns false if it is dependent or not finite. */
  boolean append(double[] projections, double remainder) {
    if (triangle[size].length == 0) {
      triangle[size] = new double[size + 1];
    }
    double[] column = triangle[size];
    System.arraycopy(projections, 0, column, 0, size + 1);
    for (int i = 0; i < size; i++) {
      double upper = cosine[i] * column[i] + sine[i] * column[i + 1];
      column[i + 1] = cosine[i] * column[i + 1] - sine[i] * column[i];
      column[i] = upper;
    }
    double length = Math.hypot(column[size], remainder);
    if (length == 0 || !Double.isFinite(length)) {
      return false;
    }
    cosine[size] = column[size] / length;
    sine[size] = remainder / length;
    column[size] = length;
    rightSide[size + 1] = -sine[size] * rightSide[size];
    rightSide[size] *= cosine[size];
    size++;
    return true;
  }

  double residual() {
    return Math.abs(rightSide[size]);
  }

  double reduction() {
    return residual() / initial;
  }

  /** Back substitution, after which {@link #coefficient} is valid and nothing else is. */
  void solve() {
    for (int j = size - 1; j >= 0; j--) {
      rightSide[j] /= triangle[j][j];
      for (int i = 0; i < j; i++) {
        rightSide[i] -= triangle[j][i] * rightSide[j];
      }
    }
  }

  double coefficient(int index) {
    return index < size ? rightSide[index] : 0;
  }
}
