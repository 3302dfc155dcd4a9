package rapnet.krylov;

/** Hears of each iteration, on every rank. */
@FunctionalInterface
public interface Monitor {
  Monitor DEAF = (_, _, _) -> {};

  /** {@code residual} is the method's estimate of the norm, and iterations count from one. */
  void onIteration(int column, int iteration, double residual);

  default Monitor and(Monitor other) {
    return (column, iteration, residual) -> {
      onIteration(column, iteration, residual);
      other.onIteration(column, iteration, residual);
    };
  }

  /** For a block whose first column has that number among all. */
  default Monitor from(int first) {
    return (column, iteration, residual) -> onIteration(first + column, iteration, residual);
  }
}
