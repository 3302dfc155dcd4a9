package rapnet.app.gallery.fem;

/** The geometry of one triangle or tetrahedron. */
record Cell(int corners, Vector3 a, Vector3 b, Vector3 c, Vector3 d) {
  private static final Vector3 UP = new Vector3(0, 0, 1);

  /** A triangle gets a fourth corner at unit height, so that one set of formulas serves both. */
  static Cell of(Mesh mesh, int cell) {
    Vector3 a = mesh.point(mesh.node(cell, 0));
    return new Cell(
        mesh.corners(),
        a,
        mesh.point(mesh.node(cell, 1)),
        mesh.point(mesh.node(cell, 2)),
        mesh.corners() == 4 ? mesh.point(mesh.node(cell, 3)) : a.plus(UP));
  }

  /** Area or volume. */
  double measure() {
    return Math.abs(determinant()) / (corners == 4 ? 6 : 2);
  }

  Vector3 centre() {
    Vector3 three = a.plus(b).plus(c);
    return (corners == 4 ? three.plus(d) : three).times(1.0 / corners);
  }

  double longestEdge() {
    double base = Math.max(squared(a, b), Math.max(squared(b, c), squared(c, a)));
    double rising = Math.max(squared(a, d), Math.max(squared(b, d), squared(c, d)));
    return Math.sqrt(corners == 4 ? Math.max(base, rising) : base);
  }

  /** Of each corner's hat function. */
  Vector3[] gradients() {
    double inverse = 1 / determinant();
    Vector3 ofB = c.minus(a).cross(d.minus(a)).times(inverse);
    Vector3 ofC = d.minus(a).cross(b.minus(a)).times(inverse);
    Vector3 ofD = b.minus(a).cross(c.minus(a)).times(corners == 4 ? inverse : 0);
    return new Vector3[] {ofB.plus(ofC).plus(ofD).times(-1), ofB, ofC, ofD};
  }

  private double determinant() {
    return b.minus(a).dot(c.minus(a).cross(d.minus(a)));
  }

  private static double squared(Vector3 from, Vector3 to) {
    Vector3 edge = to.minus(from);
    return edge.dot(edge);
  }
}
