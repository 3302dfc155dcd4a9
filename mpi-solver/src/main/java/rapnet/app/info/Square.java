package rapnet.app.info;

import rapnet.analysis.Level;
import rapnet.analysis.MatrixAnalysis;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/**
 * The facts that apply only to a square matrix.
 *
 * @param solvedAsSymmetric whether a solve would take it for symmetric
 * @param stiff whether many entries share the diagonal's sign, so that constants are not the smooth
 *     vectors
 * @param blockSize the rows of a node, as a stiff matrix's pattern suggests; otherwise one
 */
public record Square(
    SymmetryCheck symmetry,
    boolean solvedAsSymmetric,
    Diagonal diagonal,
    Contrast contrast,
    Parts parts,
    Sums sums,
    boolean stiff,
    int blockSize) {
  /** Collective. */
  static Square of(Workers workers, DistributedMatrix matrix, long[] names, boolean finite) {
    MatrixAnalysis analysis = MatrixAnalysis.of(workers, matrix);
    Level level = analysis.level();
    DistributedMatrix transposed = matrix.transpose(workers);
    Diagonal diagonal = Diagonal.of(analysis, names);
    boolean stiff =
        finite
            && !diagonal.blocking().any()
            && diagonal.dominant() + diagonal.balanced() + diagonal.zero() < level.size()
            && analysis.isStiff();
    return new Square(
        SymmetryCheck.of(level, transposed),
        level.symmetric(),
        diagonal,
        Contrast.of(analysis, names),
        Parts.of(workers, matrix),
        Sums.of(workers, analysis, transposed, finite),
        stiff,
        stiff ? Nodes.likelySize(matrix) : 1);
  }
}
