package rapnet.backend.cpu;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A product with a distributed matrix. The part in owned columns is formed while the halo travels,
 * and the part in ghost columns is added afterwards.
 *
 * @param frontier is null for one column
 * @param link is null if this rank neither sends nor receives
 */
record ProductStep(
    CpuMatrix matrix,
    Product product,
    @Nullable Frontier frontier,
    Numbers result,
    int columns,
    @Nullable HaloLink link) {
  Numbers operand() {
    return product.x();
  }

  /** Starts the halo exchange, and returns whether there is anything to exchange. */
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
    if (frontier != null) {
      frontier.advance(operand(), from, to);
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
