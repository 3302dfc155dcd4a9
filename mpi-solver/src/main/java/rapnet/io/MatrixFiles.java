package rapnet.io;

import java.nio.file.Path;
import java.util.Optional;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/**
 * Reads and writes sparse matrices. Only rank 0 needs to see the file; failures reach every rank.
 */
public final class MatrixFiles {
  private MatrixFiles() {}

  /** Collective. Any shape, with rows and columns spread evenly and duplicates summed. */
  public static DistributedMatrix read(Communicator comm, Workers workers, Path path) {
    return load(comm, workers, path, ReadOptions.MATRIX_ALONE).matrix();
  }

  /** Collective. As {@link #read}, with whatever else the file holds. */
  public static MatrixFile load(
      Communicator comm, Workers workers, Path path, ReadOptions options) {
    try (EntrySource source = Readers.matrix(comm, workers, path, options)) {
      DistributedMatrix matrix =
          Together.get(comm, () -> collectorFor(comm, path, source.shape())).collect(source);
      Optional<double[][]> rightSide =
          options.wantsRightSide()
              ? source.rightSide().map(stored -> vectors(matrix, stored))
              : Optional.empty();
      MatrixFile file =
          source.complete(
              new MatrixFile(matrix, source.format(), rightSide, Optional.empty(), source.notes()));
      return options.direction() == ReadOptions.Direction.UNDIRECTED
          ? undirected(workers, path, file)
          : file;
    }
  }

  private static MatrixFile undirected(Workers workers, Path path, MatrixFile file) {
    long rows = file.matrix().rows().total();
    long columns = file.matrix().columns().total();
    if (rows != columns) {
      throw new BadInputException(
          "%s: only a square matrix can be made undirected, not one of %s x %s"
              .formatted(path, rows, columns));
    }
    return new Mirrors(workers, file.matrix()).symmetrised(file);
  }

  private static double[][] vectors(DistributedMatrix matrix, EntrySource source) {
    try (source) {
      return VectorFiles.read(matrix.rows(), source);
    }
  }

  /** Collective. Fails as {@link #write} would for a bad extension or place, and writes nothing. */
  public static void checkWritable(Communicator comm, Path path) {
    Writers.checkMatrix(comm, path);
  }

  /** Collective. Writes every stored entry, in the format that the extension names. */
  public static void write(Path path, DistributedMatrix matrix) {
    Writers.matrix(path, matrix);
  }

  private static RowCollector collectorFor(Communicator comm, Path path, EntrySource.Shape shape) {
    try {
      HeapLimit.require(
          RowCollector.bytes(shape, comm.size()),
          "a matrix of %s x %s with %s entries"
              .formatted(shape.rows(), shape.columns(), shape.entries()));
      return new RowCollector(
          path, RowLayout.even(comm, shape.rows()), RowLayout.even(comm, shape.columns()));
    } catch (BadInputException tooLarge) {
      throw new BadInputException(shape.place() + ": " + tooLarge.getMessage(), tooLarge);
    }
  }
}
