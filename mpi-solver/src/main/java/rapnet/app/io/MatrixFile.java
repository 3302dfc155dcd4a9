package rapnet.app.io;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import rapnet.dist.DistributedMatrix;

/**
 * What a matrix file holds. Each rank has its own rows, and all have the same format and notes.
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

  /** Describes a matrix that has no right-hand side, vertex numbers or notes. */
  public static MatrixFile of(DistributedMatrix matrix, String format) {
    return new MatrixFile(matrix, format, Optional.empty(), Optional.empty(), List.of());
  }

  /** Replaces the matrix by another with the same rows. */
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
