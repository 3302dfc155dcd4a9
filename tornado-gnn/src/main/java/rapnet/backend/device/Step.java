package rapnet.backend.device;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One row-by-row operation, as {@link SolveArguments} describes it. It starts as {@code y = 0}. */
final class Step {
  private static final int WEIGHTS = 3;
  private static final int BASE = 4;

  private final Region result;
  private final int[] addresses = {0, 0, 0, Device.NONE, Device.NONE};
  private final List<double[]> coefficients = new ArrayList<>(2);

  // A queued step refers to its weights, or the garbage collector might free their region.
  @SuppressWarnings({"UnusedVariable", "FieldCanBeLocal"})
  private @Nullable Region weights;

  private Step(Region result) {
    this.result = result;
    addresses[0] = result.address();
  }

  static Step to(Region result) {
    return new Step(result);
  }

  /** Adds {@code factor x}. A step has at most two such terms. */
  Step plus(double[] factor, Region x) {
    return term(factor, x.address());
  }

  /** Adds a multiple of the launch's sparse product, which must be the first term. */
  Step plusProduct(double[] factor) {
    return term(factor, SolveArguments.PRODUCT);
  }

  Step times(Region diagonal) {
    weights = diagonal;
    addresses[WEIGHTS] = diagonal.address();
    return this;
  }

  /** Adds a vector that the weights do not multiply. */
  Step addedTo(Region base) {
    addresses[BASE] = base.address();
    return this;
  }

  Region result() {
    return result;
  }

  /** Writes this step into a launch's arguments. Its coefficients there must still be zero. */
  void writeTo(int step, int columns, int[] arguments, double[] allCoefficients) {
    int at = SolveArguments.STEPS + step * SolveArguments.STEP_SIZE;
    System.arraycopy(addresses, 0, arguments, at, addresses.length);
    for (int term = 0; term < coefficients.size(); term++) {
      System.arraycopy(
          coefficients.get(term), 0, allCoefficients, (2 * step + term) * columns, columns);
    }
  }

  private Step term(double[] factor, int address) {
    coefficients.add(factor);
    addresses[coefficients.size()] = address;
    return this;
  }
}
