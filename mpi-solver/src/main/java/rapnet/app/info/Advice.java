package rapnet.app.info;

import com.google.errorprone.annotations.FormatMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Says what would trouble a solve, and what to do about it. */
public final class Advice {
  // Below this many rows, any method will do.
  private static final int TINY = 100;
  private static final int HUB_LENGTH = 200;
  private static final int HUB_TIMES_THE_MEAN = 20;
  private static final double WIDE_RANGE = 1e8;

  private final Inspection matrix;
  private final List<String> lines = new ArrayList<>();

  private Advice(Inspection matrix) {
    this.matrix = matrix;
  }

  /** Returns a line for each problem, the most serious first. */
  public static List<String> of(Inspection matrix) {
    Advice advice = new Advice(matrix);
    if (matrix.nonFinite().any()) {
      advice.add(
          "NaN or infinity in %s: a solve refuses that, so look at the code that wrote the file",
          matrix.describe(matrix.nonFinite()));
    }
    matrix.square().ifPresentOrElse(advice::ofSquare, advice::ofShape);
    return List.copyOf(advice.lines);
  }

  private void ofShape() {
    if (matrix.rows() == 0 || matrix.columns() == 0) {
      add("it has no rows or no columns, so there is nothing to solve");
    } else if (matrix.columns() == 1) {
      add("it is a vector: give it as --rhs or --guess, beside a square matrix");
    } else {
      add(
          "it is not square, so it cannot be solved%s",
          matrix.rows() > matrix.columns()
              ? "; its columns can serve as --rhs, --guess or --near-null"
              : "");
    }
  }

  private void ofSquare(Square square) {
    if (matrix.empty().count() == matrix.rows()) {
      add("every entry is zero, so only a zero right-hand side has a solution");
    } else if (square.diagonal().blocking().any()) {
      ofMissingDiagonal(square);
    } else if (!matrix.nonFinite().any()) {
      ofSigns(square);
      ofNullSpace(square);
      ofContrast(square.contrast());
      ofScales(square.diagonal());
      if (matrix.rows() >= TINY) {
        ofStructure(square);
      }
    }
  }

  private void ofMissingDiagonal(Square square) {
    Diagonal diagonal = square.diagonal();
    if (matrix.negativeEntries() == 0 && diagonal.zero() >= diagonal.positive()) {
      add(
          "it looks like a graph's adjacency matrix, which a solve refuses for its zero diagonal: add --laplacian");
      return;
    }
    add(
        "a solve refuses the zero or missing diagonal in %s: %s",
        matrix.describe(diagonal.blocking()),
        square.symmetry().isSymmetric() && diagonal.zero() < matrix.rows()
            ? "if those are constraints, as in Stokes flow, use the library's SaddlePointSolver"
            : "if the equations are in another order than the unknowns, permute the rows");
  }

  private void ofSigns(Square square) {
    Diagonal diagonal = square.diagonal();
    boolean allOnes =
        matrix.negativeEntries() == 0 && matrix.magnitudes().equals(new Magnitudes(1, 1));
    if (allOnes && square.parts().single() < matrix.rows()) {
      add(
          "every entry is 1, as in a pattern without values: if it is a graph with loops, add --laplacian");
    } else if (diagonal.positive() > 0 && diagonal.negative() > 0) {
      add(
          "the diagonal has both signs%s: use --krylov gmres, or negate the equations whose sign is only a convention",
          square.symmetry().isSymmetric()
              ? ", so the matrix is indefinite, which suits neither CG nor multigrid"
              : "");
    } else if (diagonal.negative() > 0) {
      add(
          "the diagonal is negative, as in a negative definite matrix: a solve takes that as it is, so there is no need to negate it");
    }
    if (square.symmetry().isSymmetric() && !square.solvedAsSymmetric()) {
      add(
          "it is symmetric but for tiny errors, yet a solve will take it for nonsymmetric: store (A + A^T) / 2, or try --krylov cg");
    }
  }

  private void ofNullSpace(Square square) {
    Sums sums = square.sums();
    if (sums.nullVectors() > 0) {
      lines.add(
          square.symmetry().isSymmetric()
              ? "it is singular: the right-hand side must sum to zero on each part whose rows do, or else use --project; the solution gets zero mean there"
              : "it is singular and not symmetric: the right-hand side must lie in its range, which a zero sum need not ensure, or else use --project");
    } else if (sums.zeroColumns() == matrix.rows() && !square.symmetry().isSymmetric()) {
      add("every column sums to zero, so it is singular: the right-hand side must sum to zero");
    } else if (sums.nearlyZeroRows() == matrix.rows()) {
      add(
          "every row nearly sums to zero, so it is nearly singular: if it is meant to be singular, write it with 17 digits");
    }
    if (matrix.empty().any()) {
      add(
          "there is no entry in %s: the right-hand side must be zero there",
          matrix.describe(matrix.empty()));
    }
  }

  private void ofContrast(Contrast contrast) {
    if (contrast.high().any()) {
      add(
          "it has high contrast, with couplings that jump by up to %.0f orders of magnitude at %s: the cycle may run in double precision, and even that may not reach a tight --tol, least of all for a random right-hand side",
          contrast.decades(), matrix.describe(contrast.high()));
    }
  }

  private void ofScales(Diagonal diagonal) {
    Magnitudes range = diagonal.magnitudes();
    if (diagonal.penalty().any()) {
      add(
          "the diagonal drowns the other entries in %s, as a penalty does: such rows stay off the coarse grids, and since they fill the norm of b, the tolerance must also hold on the other rows alone",
          matrix.describe(diagonal.penalty()));
    } else if (range.greatest() > WIDE_RANGE * range.least()) {
      add(
          "the diagonal spans %.0f orders of magnitude: double precision may not reach a tight --tol, and a small residual says little about the rows with small entries",
          Math.log10(range.greatest()) - Math.log10(range.least()));
    }
  }

  private void ofStructure(Square square) {
    RowLengths lengths = matrix.lengths();
    if (lengths.most() >= Math.max(HUB_LENGTH, HUB_TIMES_THE_MEAN * lengths.mean())) {
      add(
          "it has hubs, such as %s %d with %,d entries: they make --method sa and spsa costly, so keep to auto or agg",
          matrix.rowNoun(), lengths.longest(), lengths.most());
    }
    if (square.stiff()) {
      add(
          "many entries share the diagonal's sign, which can slow plain aggregation: if this is elasticity or another vector PDE, give --coordinates, or --near-null with --block-size%s",
          square.blockSize() > 1 ? " (the pattern suggests " + square.blockSize() + ")" : "");
    }
  }

  @FormatMethod
  private void add(String format, Object... arguments) {
    lines.add(String.format(Locale.ROOT, format, arguments));
  }
}
