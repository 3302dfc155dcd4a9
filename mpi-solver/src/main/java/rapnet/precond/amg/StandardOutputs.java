package rapnet.precond.amg;

import rapnet.analysis.Level;
import rapnet.comm.Reduction;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.StandardArchitecture;
import rapnet.threads.Workers;

/**
 * What the standard network says of each row of a level, as numbers between -1 and 1. All that is
 * made from them is linear in them, and {@code StandardLevels} in the trainer has the adjoints.
 */
public record StandardOutputs(float[] values) {
  public static final int COUNT = StandardArchitecture.OUTPUTS;

  // A row's outputs. The first two move weight from its own aggregate to the others.
  public static final int LEAK = 2;
  public static final int FIRST_DAMPING = 3;
  public static final int SECOND_DAMPING = 4;
  public static final int COUPLING = 5;
  public static final int COUPLING_BY_SIZE = 6;
  public static final int OVERCORRECTION = 7;

  public static final double MOST_SHIFT = 0.5;

  // The factors of all levels multiply to less than two, so the cycle converges alone as well.
  private static final double MOST_OVERCORRECTION = 0.25;
  private static final int OVERCORRECTED_LEVELS = 3;
  private static final int FIXED_POINT = 1 << 20;
  // The share of its couplings' weight that a row must lose for its outputs to vanish.
  private static final double FADING_GAIN = 0.3;

  /** Takes over the network's array. Even an overflow becomes a harmless number. */
  public static StandardOutputs bounded(Workers workers, float[] raw) {
    workers.forEachBlock(
        raw.length,
        1 << 14,
        (from, to, _) -> {
          for (int i = from; i < to; i++) {
            raw[i] = GeneralWeights.bounded(raw[i]) - 1;
          }
        });
    return new StandardOutputs(raw);
  }

  /**
   * For a smoother on other values than the network saw. The outputs of a row that has gained
   * dominance fade to zero, which leaves the l1-Jacobi sweep that suits such a row.
   */
  StandardOutputs faded(Level seen, Level present) {
    float[] kept = new float[values.length];
    for (int row = 0; row < values.length / COUNT; row++) {
      double before = Drift.share(seen, row);
      double gain = before == 0 ? 0 : 1 - Drift.share(present, row) / before;
      float factor = (float) Math.clamp(1 - gain / FADING_GAIN, 0, 1);
      for (int at = row * COUNT; at < (row + 1) * COUNT; at++) {
        kept[at] = factor * values[at];
      }
    }
    return new StandardOutputs(kept);
  }

  public float get(int row, int output) {
    return values[row * COUNT + output];
  }

  /** The share of a row that no neighbour accounts for, as beside a Dirichlet boundary. */
  public static double leak(Level level, int row) {
    double share = level.summary().sum()[row] / Prolongator.divisor(level.summary(), row);
    return share > 0 ? share : 0;
  }

  /** How much the factor on a level's coarse correction grows with its rows' mean output. */
  public static double overcorrectionSlope(int depth) {
    return depth < OVERCORRECTED_LEVELS ? MOST_OVERCORRECTION : 0;
  }

  /** Rows that sum to zero keep a prolongator's row that sums to one, to double precision. */
  public DistributedMatrix prolongator(Workers workers, StandardFeatures features) {
    DistributedMatrix descended = features.descended();
    int[] start = descended.local().rowStart();
    double[] value = descended.local().value().clone();
    workers.forEachBlock(
        features.rows(),
        2048,
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            for (int entry = start[row]; entry < start[row + 1]; entry++) {
              int other = entry - start[row] - 1;
              if (other < 0) {
                value[entry] += get(row, LEAK) * leak(features.level(), row);
              } else {
                value[entry] += MOST_SHIFT * get(row, other);
                value[start[row]] -= MOST_SHIFT * get(row, other);
              }
            }
          }
        });
    return descended.withValues(value);
  }

  /** Collective. The mean sums whole numbers, so that it does not depend on the partition. */
  double overcorrection(Level level, int depth) {
    long sum = 0;
    for (int row = 0; row < values.length / COUNT; row++) {
      sum += (int) (FIXED_POINT * get(row, OVERCORRECTION));
    }
    return 1
        + overcorrectionSlope(depth)
            * level.comm().reduce(sum, Reduction.SUM)
            / FIXED_POINT
            / level.size();
  }
}
