package rapnet.eigen;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * LOBPCG's basis: the Ritz vectors X, the directions P, and the preconditioned residuals W. Their
 * products with A are recomputed and not updated, because a sparse product costs less than a dense
 * update and does not drift. All methods are collective.
 */
final class Subspace {
  // A basis whose scaled Gram matrix has no eigenvalue below this is used as it is.
  private static final double INDEPENDENT = 1e-4;
  private static final double ROUNDING = 1e-14;
  private static final int ROUNDS_BEFORE_DROPPING = 3;
  // No starting vector may be dropped, and a round gains only seven digits.
  private static final int ROUNDS_AT_THE_START = 40;

  private final Operator operator;
  private final TallAlgebra algebra;
  private final Block x;
  private final Block products;
  private Block p;
  private Block w;
  private double[] values;
  // [X P]' [X P] and [X P]' A [X P].
  private DMatrixRMaj gram = new DMatrixRMaj(0, 0);
  private DMatrixRMaj projected = new DMatrixRMaj(0, 0);

  /**
   * By column of X.
   *
   * @param along the part of the residual along its own vector, which only rounding puts there
   * @param weight the norm of the vector, with each entry times its row's 1-norm
   */
  record Residuals(double[] norm, double[] along, double[] weight) {}

  /** Takes over a block of independent vectors. */
  Subspace(Operator operator, Block start) {
    this.operator = operator;
    algebra = operator.algebra();
    x = start;
    products = operator.block(start.columns());
    p = operator.block(start.columns()).resized(0);
    w = operator.block(start.columns()).resized(0);
    values = new double[start.columns()];
    if (separate(List.of(), x, ROUNDS_AT_THE_START).block().columns() < x.columns()) {
      throw new Breakdown();
    }
    remeasure();
    advance(gram, projected, new int[0]);
  }

  Block vectors() {
    return x;
  }

  double[] values() {
    return values;
  }

  /** Deflates X and P, and recomputes their Gram and projected matrices to remove drift. */
  void remeasure() {
    operator.deflate(x);
    operator.deflate(p);
    List<Block> both = List.of(x, p);
    gram = algebra.gram(both, both);
    projected =
        SmallDense.bordered(
            algebra.gram(List.of(x), List.of(operator.multiply(x, products))),
            algebra.gram(both, List.of(operator.multiply(p, products))));
  }

  /** Leaves the residuals in W, for {@link #improve}. */
  Residuals residuals() {
    w = w.resized(x.columns());
    return operator.residuals(x, values, w);
  }

  /** One iteration, with new directions for the listed columns, which ascend. */
  void improve(int[] active, double[] residualNorm) {
    w = operator.precondition(w, active, residualNorm);
    Separated found = separate(List.of(x, p), w, ROUNDS_BEFORE_DROPPING);
    w = found.block();
    DMatrixRMaj border = algebra.gram(List.of(x, p, w), List.of(operator.multiply(w, products)));
    advance(
        SmallDense.bordered(gram, found.gram()), SmallDense.bordered(projected, border), active);
  }

  private void advance(DMatrixRMaj wholeGram, DMatrixRMaj projection, int[] active) {
    RitzStep step = RitzStep.of(wholeGram, projection, x.columns(), active);
    Block next = p.resized(step.factors().numCols - x.columns());
    algebra.combine(List.of(x, p, w), step.factors(), List.of(x, next));
    p = next;
    values = step.values();
    projected = step.projected();
    gram = CommonOps_DDRM.identity(projected.numRows);
  }

  /** A block B, and the Gram matrix {@code [basis B]' B}. */
  private record Separated(Block block, DMatrixRMaj gram) {}

  /**
   * Makes a block safely independent of an orthonormal basis and of itself, by SVQB (Stathopoulos
   * and Wu, 2002). Usually the block is independent already, and is left unchanged.
   */
  private Separated separate(List<Block> basis, Block given, int rounds) {
    int known = Block.columnsOf(basis);
    Block block = given;
    for (int round = 0; ; round++) {
      operator.deflate(block);
      List<Block> all = Stream.concat(basis.stream(), Stream.of(block)).toList();
      DMatrixRMaj inner = algebra.gram(all, List.of(block));
      if (block.columns() == 0) {
        return new Separated(block, inner);
      }
      DMatrixRMaj overlap = SmallDense.rows(inner, 0, known);
      DMatrixRMaj outside = SmallDense.rows(inner, known, inner.numRows);
      DMatrixRMaj unit = CommonOps_DDRM.diag(inverseNorms(outside));
      CommonOps_DDRM.subtractEquals(
          outside, SmallDense.times(SmallDense.transposed(overlap), overlap));
      DenseEigen spread = DenseEigen.of(SmallDense.times(unit, SmallDense.times(outside, unit)));
      if (spread.values()[0] >= INDEPENDENT) {
        return new Separated(block, inner);
      }
      DMatrixRMaj mix = SmallDense.times(unit, whitening(spread, round >= rounds));
      DMatrixRMaj factors = new DMatrixRMaj(inner.numRows, mix.numCols);
      CommonOps_DDRM.changeSign(overlap);
      SmallDense.place(SmallDense.times(overlap, mix), factors, 0, 0);
      SmallDense.place(mix, factors, known, 0);
      block = block.resized(mix.numCols);
      algebra.combine(all, factors, List.of(block));
    }
  }

  private static double[] inverseNorms(DMatrixRMaj gram) {
    return IntStream.range(0, gram.numRows)
        .mapToDouble(i -> gram.get(i, i) > Double.MIN_NORMAL ? 1 / Math.sqrt(gram.get(i, i)) : 0)
        .toArray();
  }

  private static DMatrixRMaj whitening(DenseEigen spread, boolean drops) {
    double[] values = spread.values();
    double[] stretch =
        Arrays.stream(values).map(value -> 1 / Math.sqrt(Math.max(value, ROUNDING))).toArray();
    long weak = drops ? Arrays.stream(values).filter(value -> value < INDEPENDENT).count() : 0;
    return SmallDense.columns(
        SmallDense.times(spread.vectors(), CommonOps_DDRM.diag(stretch)),
        (int) weak,
        values.length);
  }
}
