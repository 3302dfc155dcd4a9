package rapnet.gnn;

import java.util.Arrays;

/** An affine map {@code y = x W + bias}, with {@code W} stored one input after another. */
public record Linear(int inputs, int outputs, float[] weight, float[] bias) {
  /** Makes the map zero. */
  void clear() {
    Arrays.fill(weight, 0);
    Arrays.fill(bias, 0);
  }
}
