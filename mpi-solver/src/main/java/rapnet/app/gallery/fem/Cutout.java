package rapnet.app.gallery.fem;

import java.util.Locale;

/** A solid that is taken out of the unit cube. */
sealed interface Cutout {
  boolean contains(Vector3 point);

  /** Gmsh's commands that make it as the volume with this tag. */
  String script(int tag);

  /** A ball. */
  record Sphere(Vector3 centre, double radius) implements Cutout {
    @Override
    public boolean contains(Vector3 point) {
      return point.minus(centre).length() < radius;
    }

    @Override
    public String script(int tag) {
      return String.format(Locale.ROOT, "Sphere(%d) = {%s, %s};\n", tag, list(centre), radius);
    }
  }

  /** A cube, turned about its centre by so many degrees: around x, then y, then z. */
  record Box(Vector3 centre, double side, Vector3 degrees) implements Cutout {
    private static final Vector3 X = new Vector3(1, 0, 0);
    private static final Vector3 Y = new Vector3(0, 1, 0);
    private static final Vector3 Z = new Vector3(0, 0, 1);

    @Override
    public boolean contains(Vector3 point) {
      Vector3 offset = point.minus(centre);
      if (offset.length() > side) {
        return false;
      }
      Vector3 upright = turnBack(turnBack(turnBack(offset, Z), Y), X);
      return Math.max(Math.abs(upright.x()), Math.max(Math.abs(upright.y()), Math.abs(upright.z())))
          < side / 2;
    }

    @Override
    public String script(int tag) {
      Vector3 extent = new Vector3(side, side, side);
      return String.format(
              Locale.ROOT,
              "Box(%d) = {%s, %s};\n",
              tag,
              list(centre.minus(extent.times(0.5))),
              list(extent))
          + rotation(tag, X)
          + rotation(tag, Y)
          + rotation(tag, Z);
    }

    private String rotation(int tag, Vector3 axis) {
      return String.format(
          Locale.ROOT,
          "Rotate {{%s}, {%s}, %s * Pi / 180} { Volume{%d}; }\n",
          list(axis),
          list(centre),
          degrees.dot(axis),
          tag);
    }

    private Vector3 turnBack(Vector3 offset, Vector3 axis) {
      double angle = -Math.toRadians(degrees.dot(axis));
      Vector3 along = axis.times(axis.dot(offset));
      return along
          .plus(offset.minus(along).times(StrictMath.cos(angle)))
          .plus(axis.cross(offset).times(StrictMath.sin(angle)));
    }
  }

  private static String list(Vector3 vector) {
    return vector.x() + ", " + vector.y() + ", " + vector.z();
  }
}
