package rapnet.inspect;

import rapnet.amg.Level;
import rapnet.amg.StoredZeros;
import rapnet.dist.DistributedMatrix;
import rapnet.solve.DirectChoice;
import rapnet.threads.Workers;

/**
 * What only a square matrix has.
 *
 * @param solvedAsSymmetric whether a solve would take it for symmetric
 * @param stiff whether many entries share the diagonal's sign, so that constants are not the smooth
 *     vectors
 * @param blockSize of a stiff matrix, as its pattern suggests; otherwise one
 */
public record Square(
    Mirror mirror,
    boolean solvedAsSymmetric,
    Diagonal diagonal,
    Parts parts,
    Sums sums,
    boolean stiff,
    int blockSize) {
  /** Collective. */
  static Square of(Workers workers, DistributedMatrix matrix, long[] names, boolean finite) {
    Level level = Level.finest(workers, matrix, matrix.rows().ownedIndices());
    DistributedMatrix transposed = matrix.transpose(workers);
    Diagonal diagonal = Diagonal.of(level, names);
    boolean stiff =
        finite
            && !diagonal.blocking().any()
            && diagonal.dominant() + diagonal.balanced() + diagonal.zero() < level.size()
            && DirectChoice.isHardToCoarsen(level);
    return new Square(
        Mirror.of(level, transposed),
        level.symmetric() || StoredZeros.symmetricWithout(workers, level).isPresent(),
        diagonal,
        Parts.of(workers, matrix),
        Sums.of(workers, level, transposed, finite),
        stiff,
        stiff ? Nodes.likelySize(matrix) : 1);
  }
}
