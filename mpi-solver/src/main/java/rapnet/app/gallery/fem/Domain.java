package rapnet.app.gallery.fem;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The unit cube without some solids: one of the domains of the paper's appendix. */
record Domain(List<Cutout> cutouts) {
  static final Domain SOLID = new Domain(List.of());

  /** The paper gives no radius for these, so they take the smallest of its single spheres. */
  static final Domain FIVE_SPHERES =
      new Domain(
          Stream.of(
                  new Vector3(0.25, 0.25, 0.25),
                  new Vector3(0.75, 0.25, 0.25),
                  new Vector3(0.5, 0.5, 0.5),
                  new Vector3(0.25, 0.75, 0.75),
                  new Vector3(0.75, 0.75, 0.75))
              .<Cutout>map(centre -> new Cutout.Sphere(centre, 0.15))
              .toList());

  private static final double[] CENTRES = {0, 0.25, 0.35, 0.5, 0.75};
  private static final double[] SIDES = {0.35, 0.5};
  private static final double[] DEGREES = {0, 15, 30, 45};
  private static final double[] RADII = {0.15, 0.2, 0.25, 0.35, 0.45};

  /** Of a hundred seeds, one is solid, one has five spheres, and the rest a box or a sphere. */
  static Domain of(long seed) {
    // Random's sequence is specified for good, but starts alike for neighbouring seeds.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int kind = random.nextInt(100);
    if (kind < 2) {
      return kind == 0 ? SOLID : FIVE_SPHERES;
    }
    Vector3 centre = pickThree(CENTRES, random);
    return new Domain(
        List.of(
            kind % 2 == 0
                ? new Cutout.Box(centre, pick(SIDES, random), pickThree(DEGREES, random))
                : sphere(centre, pick(RADII, random))));
  }

  /** One that would touch a face in a single point, which cannot be meshed, is made 2% smaller. */
  static Cutout sphere(Vector3 centre, double radius) {
    boolean touches =
        DoubleStream.of(centre.x(), centre.y(), centre.z())
            .anyMatch(at -> Math.abs(Math.min(at, 1 - at) - radius) < 1e-9);
    return new Cutout.Sphere(centre, touches ? 0.98 * radius : radius);
  }

  boolean contains(Vector3 point) {
    if (Math.min(point.x(), Math.min(point.y(), point.z())) < 0
        || Math.max(point.x(), Math.max(point.y(), point.z())) > 1) {
      return false;
    }
    for (Cutout cutout : cutouts) {
      if (cutout.contains(point)) {
        return false;
      }
    }
    return true;
  }

  /** The geometry in Gmsh's language. */
  String script() {
    StringBuilder script = new StringBuilder("SetFactory(\"OpenCASCADE\");\n");
    script.append("Box(1) = {0, 0, 0, 1, 1, 1};\n");
    int tag = 1;
    for (Cutout cutout : cutouts) {
      script.append(cutout.script(++tag));
    }
    if (tag > 1) {
      script.append(
          "BooleanDifference { Volume{1}; Delete; } { Volume{2:" + tag + "}; Delete; }\n");
    }
    return script.toString();
  }

  private static double pick(double[] choices, Random random) {
    return choices[random.nextInt(choices.length)];
  }

  private static Vector3 pickThree(double[] choices, Random random) {
    return new Vector3(pick(choices, random), pick(choices, random), pick(choices, random));
  }
}
