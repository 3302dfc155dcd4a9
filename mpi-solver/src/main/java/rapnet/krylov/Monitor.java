package rapnet.krylov;

/** Is called after each iteration, on every rank. */
@FunctionalInterface
public interface Monitor {

  /** {@code residual} is the method's estimate of the norm, and iterations count from one. */
  void onIteration(int column, int iteration, double residual);

  default Monitor and(Monitor other) {
    return (column, iteration, residual) -> {
      onIteration(column, iteration, residual);
      other.onIteration(column, iteration, residual);
    };
  }

  /** Adds {@code first} to the column numbers, for a block that starts at that column. */
  default Monitor from(int first) {
    return (column, iteration, residual) -> onIteration(first + column, iteration, residual);
  }
}
