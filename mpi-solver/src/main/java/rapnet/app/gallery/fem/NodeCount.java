package rapnet.app.gallery.fem;

import java.util.Random;

/** Predicts how many nodes Gmsh puts into a domain of this volume and surface area. */
record NodeCount(double volume, double area) {
  // Fitted to Gmsh's meshes, in nodes for each cube and each square of the element size.
  private static final double IN_VOLUME = 0.6;
  private static final double ON_SURFACE = 0.93;

  private static final int SAMPLES = 100_000;
  private static final double NEEDLE = 0.04;

  /** Drops needles around the cube: the share that crosses the surface measures its area. */
  static NodeCount of(Domain domain) {
    Random random = new Random(0);
    double side = 1 + 2 * NEEDLE;
    int inside = 0;
    int crossing = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
      Vector3 eye =
          new Vector3(random.nextDouble(), random.nextDouble(), random.nextDouble())
              .times(side)
              .minus(new Vector3(NEEDLE, NEEDLE, NEEDLE));
      Vector3 way =
          new Vector3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
      boolean eyeInside = domain.contains(eye);
      inside += eyeInside ? 1 : 0;
      crossing += eyeInside == domain.contains(eye.plus(way.times(NEEDLE / way.length()))) ? 0 : 1;
    }
    double volumeOfSample = side * side * side / SAMPLES;
    return new NodeCount(inside * volumeOfSample, 2 * crossing * volumeOfSample / NEEDLE);
  }

  /** The element size that should give so many nodes. */
  double sizeFor(double nodes) {
    double small = 0;
    double large = 1;
    for (int halving = 0; halving < 30; halving++) {
      double size = (small + large) / 2;
      if ((IN_VOLUME * volume / size + ON_SURFACE * area) / (size * size) > nodes) {
        small = size;
      } else {
        large = size;
      }
    }
    return large;
  }
}
