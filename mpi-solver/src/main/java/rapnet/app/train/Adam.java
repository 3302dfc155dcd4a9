package rapnet.app.train;

/** The Adam optimiser (Kingma and Ba, 2015), with its moments exposed for checkpoints. */
public record Adam(float[] mean, float[] meanSquare) {
  private static final double MEAN_DECAY = 0.9;
  private static final double SQUARE_DECAY = 0.99;
  private static final double FLOOR = 1e-8;

  static Adam forParameters(int count) {
    return new Adam(new float[count], new float[count]);
  }

  /** {@code step} counts from zero. */
  void update(float[] weights, double[] gradient, int step, double rate) {
    double meanBias = 1 - StrictMath.pow(MEAN_DECAY, step + 1);
    double squareBias = 1 - StrictMath.pow(SQUARE_DECAY, step + 1);
    for (int i = 0; i < weights.length; i++) {
      mean[i] = (float) (MEAN_DECAY * mean[i] + (1 - MEAN_DECAY) * gradient[i]);
      meanSquare[i] =
          (float) (SQUARE_DECAY * meanSquare[i] + (1 - SQUARE_DECAY) * gradient[i] * gradient[i]);
      weights[i] -=
          (float) (rate * (mean[i] / meanBias) / (Math.sqrt(meanSquare[i] / squareBias) + FLOOR));
    }
  }
}
