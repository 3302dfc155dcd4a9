package rapnet.app.cli;

import java.util.Locale;
import rapnet.app.info.Diagonal;
import rapnet.app.info.Inspection;
import rapnet.app.info.Magnitudes;
import rapnet.app.info.Parts;
import rapnet.app.info.RowLengths;
import rapnet.app.info.Square;
import rapnet.app.info.Sums;
import rapnet.app.info.SymmetryCheck;
import rapnet.app.io.MatrixFile;

/** What {@code info} tells the person who ran it. */
record InfoSummary(Job job, Inspection matrix) {
  void print(String name, MatrixFile loaded, MatrixFacts facts) {
    job.say(
        "matrix    %s (%s%s)",
        name, loaded.format(), loaded.rightSide().isPresent() ? ", with a right-hand side" : "");
    job.say(
        "size      %,d x %,d, %,d nonzeros%s",
        matrix.rows(),
        matrix.columns(),
        facts.nonzeros(),
        matrix.storedZeros() == 0
            ? ""
            : String.format(Locale.ROOT, ", of which %,d are stored zeros", matrix.storedZeros()));
    job.say(
        "values    sum %s, Frobenius norm %s%s",
        facts.sum(), facts.frobenius(), range(matrix.magnitudes()));
    RowLengths lengths = matrix.lengths();
    if (matrix.rows() > 0) {
      job.say(
          "per row   %,d to %,d entries, median %,d, mean %.1f; empty rows: %,d",
          lengths.least(),
          lengths.most(),
          lengths.median(),
          lengths.mean(),
          matrix.empty().count());
    }
    matrix.square().ifPresent(this::printSquare);
  }

  private void printSquare(Square square) {
    job.say("symmetry  %s", describe(square.symmetry()));
    Diagonal diagonal = square.diagonal();
    job.say(
        "diagonal  %,d positive, %,d negative, %,d zero or missing%s",
        diagonal.positive(), diagonal.negative(), diagonal.zero(), range(diagonal.magnitudes()));
    job.say(
        "dominance strict in %,d rows (%,d have only a diagonal), weak in %,d, none in %,d",
        diagonal.dominant(),
        diagonal.alone(),
        diagonal.balanced(),
        matrix.rows() - diagonal.dominant() - diagonal.balanced());
    Parts parts = square.parts();
    if (parts.count() == 1) {
      job.say("graph     connected");
    } else {
      job.say(
          "graph     %,d components; rows in the largest: %,d, isolated rows: %,d",
          parts.count(), parts.largest(), parts.single());
    }
    Sums sums = square.sums();
    job.say(
        "row sums  zero in %,d of %,d rows; constant null vectors: %,d",
        sums.zeroRows(), matrix.rows(), sums.nullVectors());
  }

  private static String describe(SymmetryCheck symmetry) {
    return switch (symmetry.kind()) {
      case EXACT -> "symmetric";
      case ROUNDING ->
          String.format(Locale.ROOT, "symmetric to rounding (%.0e)", symmetry.asymmetry());
      case SKEW -> "skew-symmetric";
      case PATTERN ->
          String.format(
              Locale.ROOT,
              "symmetric in pattern only; values differ by up to %.1e of their rows",
              symmetry.asymmetry());
      case NONE ->
          String.format(
              Locale.ROOT,
              "nonsymmetric; entries without a mirror image: %,d",
              symmetry.unmatched());
    };
  }

  private static String range(Magnitudes range) {
    return range.greatest() == 0
        ? ""
        : String.format(Locale.ROOT, "; magnitudes %.3g to %.3g", range.least(), range.greatest());
  }
}
