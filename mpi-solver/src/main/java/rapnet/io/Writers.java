package rapnet.io;

import java.nio.file.Path;
import java.util.Optional;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;

/** Chooses a file's writer by its extension. All of it is collective. */
final class Writers {
  private Writers() {}

  static void checkMatrix(Communicator comm, Path path) {
    TextOutput.checkWritable(comm, path);
  }

  static void checkVectors(Communicator comm, Path path) {
    TextOutput.checkWritable(comm, path);
  }

  static void matrix(Path path, DistributedMatrix matrix) {
    TextOutput.write(matrix.comm(), path, output -> MatrixMarketWriter.coordinate(output, matrix));
  }

  static void vectors(Path path, RowLayout rows, Optional<long[]> vertices, double[][] columns) {
    TextOutput.write(rows.comm(), path, output -> MatrixMarketWriter.array(output, rows, columns));
  }
}
