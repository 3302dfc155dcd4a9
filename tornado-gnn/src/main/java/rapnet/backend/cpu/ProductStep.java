package rapnet.backend.cpu;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A product with a distributed matrix, in its two parts.
 *
 * @param fromZero whether the result is its own base, and is cleared first
 * @param link absent if the rank neither sends nor receives
 */
record ProductStep(
    CpuMatrix matrix,
    Product product,
    boolean fromZero,
    Numbers result,
    int columns,
    @Nullable HaloLink link) {
  Numbers operand() {
    return product.x();
  }

  /** Returns whether there is anything to exchange. */
  boolean startExchange() {
    if (link != null) {
      link.start(operand());
    }
    return link != null;
  }

  Numbers finishExchange() {
    return Objects.requireNonNull(link).finish();
  }

  void addOwned(int from, int to) {
    if (fromZero) {
      result.zero(from * columns, to * columns);
    }
    result.addProduct(product, from, to, columns);
    add(matrix.overflow(), operand(), from, to);
  }

  boolean needsGhosts(int from, int to) {
    return matrix.remote().anyBetween(from, to);
  }

  void addGhosts(Numbers ghosts, int from, int to) {
    add(matrix.remote(), ghosts, from, to);
  }

  private void add(RowList rows, Numbers x, int from, int to) {
    rows.addProduct(from, to, product.sign(), x, result, columns);
  }
}
