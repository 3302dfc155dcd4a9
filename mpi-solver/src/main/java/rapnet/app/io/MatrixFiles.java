package rapnet.app.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/**
 * Reads and writes sparse matrices. Only rank 0 needs to see the file; failures reach every rank.
 */
public final class MatrixFiles {
  private MatrixFiles() {}

  /** Collective. The matrix may have any shape. Rows are spread evenly, and duplicates summed. */
  public static DistributedMatrix read(Communicator comm, Workers workers, Path path) {
    return load(comm, workers, path, ReadOptions.MATRIX_ALONE).matrix();
  }

  /** Collective. Reads the matrix, and whatever else the file holds. */
  public static MatrixFile load(
      Communicator comm, Workers workers, Path path, ReadOptions options) {
    try (Input input = new Input(comm, HypreNames.resolve(comm, path), "", options.progress())) {
      EntrySource source = Formats.matrix(input, workers, options);
      DistributedMatrix matrix = RowCollector.collect(comm, path, source);
      Optional<double[][]> rightSide =
          options.wantsRightSide()
              ? source.rightSide().get().map(stored -> VectorFiles.read(matrix.rows(), stored))
              : Optional.empty();
      MatrixFile file =
          source
              .completion()
              .apply(
                  new MatrixFile(
                      matrix, source.format(), rightSide, Optional.empty(), source.notes()));
      if (options.direction() != ReadOptions.Direction.UNDIRECTED) {
        return file;
      }
      if (matrix.rows().total() != matrix.columns().total()) {
        throw new BadInputException(
            "%s: only a square matrix can be made undirected, not one of %s x %s"
                .formatted(path, matrix.rows().total(), matrix.columns().total()));
      }
      return new ReverseEdges(workers, file.matrix()).symmetrised(file);
    }
  }

  /** Not collective. Lists the files that reading this name may use: itself, and hypre's parts. */
  public static List<Path> filesOf(Path name) {
    return Stream.concat(Stream.of(name), HypreNames.related(name).stream()).distinct().toList();
  }

  /** Collective. Fails as {@link #write} would for a bad extension or place, and writes nothing. */
  public static void checkWritable(Communicator comm, Path path) {
    OutputFormat _ = formatOf(comm, path);
  }

  /** Collective. Writes every stored entry, in the format that the extension names. */
  public static void write(Path path, DistributedMatrix matrix) {
    write(path, matrix, new double[0][]);
  }

  /**
   * Collective. Also writes right-hand sides, by column and owned row, if the format has a place
   * for them. Returns whether it has.
   */
  public static boolean write(Path path, DistributedMatrix matrix, double[][] rightSides) {
    boolean petsc = formatOf(matrix.comm(), path) == OutputFormat.PETSC;
    ParallelOutput.write(
        matrix.comm(),
        path,
        output -> {
          if (petsc) {
            BinaryWriter.petscMatrix(output, matrix);
            BinaryWriter.petscVectors(output, matrix.rows(), rightSides);
          } else {
            TextWriter.coordinate(output, matrix);
          }
        });
    return petsc;
  }

  private static OutputFormat formatOf(Communicator comm, Path path) {
    return OutputFormat.choose(comm, path, OutputFormat.MATRIX_MARKET, OutputFormat.PETSC);
  }
}
