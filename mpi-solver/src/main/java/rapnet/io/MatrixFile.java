package rapnet.io;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import rapnet.dist.DistributedMatrix;

/**
 * What a matrix file holds. All but the vectors' and the matrix's rows is the same on every rank.
 *
 * @param format for people, such as "PETSc binary"
 * @param rightSide the one stored with the matrix, as {@code [column][owned row]}
 * @param vertices an edge list's own numbers for the owned rows; they ascend over all ranks
 * @param notes how the file was understood, where it could have been meant otherwise
 */
public record MatrixFile(
    DistributedMatrix matrix,
    String format,
    Optional<double[][]> rightSide,
    Optional<long[]> vertices,
    List<String> notes) {

  /** A matrix that brings nothing with it. */
  public static MatrixFile of(DistributedMatrix matrix, String format) {
    return new MatrixFile(matrix, format, Optional.empty(), Optional.empty(), List.of());
  }

  /** With another matrix of the same rows. */
  public MatrixFile with(DistributedMatrix other) {
    return new MatrixFile(other, format, rightSide, vertices, notes);
  }

  MatrixFile withVertices(long[] numbers) {
    return new MatrixFile(matrix, format, rightSide, Optional.of(numbers), notes);
  }

  MatrixFile noting(String note) {
    List<String> all = Stream.concat(notes.stream(), Stream.of(note)).toList();
    return new MatrixFile(matrix, format, rightSide, vertices, all);
  }
}
