package rapnet.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;

/** Chooses a file's writer by its extension. All of it is collective. */
final class Writers {
  private static final String GZIP = ".gz";
  private static final List<Format> FOR_MATRICES = List.of(Format.MATRIX_MARKET, Format.PETSC);
  private static final List<Format> FOR_VECTORS = List.of(Format.values());

  private enum Format {
    MATRIX_MARKET(".mtx"),
    NPY(".npy"),
    CSV(".csv"),
    PETSC(".petsc, .bin, .dat");

    private final String extensions;

    Format(String extensions) {
      this.extensions = extensions;
    }

    boolean isNamedBy(Path path) {
      return Arrays.stream(extensions.split(", "))
          .anyMatch(extension -> endsIn(path, extension) || endsIn(path, extension + GZIP));
    }
  }

  private Writers() {}

  static void checkMatrix(Communicator comm, Path path) {
    choose(comm, path, FOR_MATRICES);
  }

  static void checkVectors(Communicator comm, Path path) {
    choose(comm, path, FOR_VECTORS);
  }

  static void matrix(Path path, DistributedMatrix matrix) {
    Consumer<ParallelOutput> content =
        choose(matrix.comm(), path, FOR_MATRICES) == Format.PETSC
            ? output -> PetscWriter.matrix(output, matrix)
            : output -> MatrixMarketWriter.coordinate(output, matrix);
    ParallelOutput.write(matrix.comm(), path, endsIn(path, GZIP), content);
  }

  static void vectors(Path path, RowLayout rows, Optional<long[]> vertices, double[][] columns) {
    Consumer<ParallelOutput> content =
        switch (choose(rows.comm(), path, FOR_VECTORS)) {
          case MATRIX_MARKET -> output -> MatrixMarketWriter.array(output, rows, columns);
          case NPY -> output -> NpyWriter.array(output, rows, columns);
          case CSV -> output -> CsvWriter.table(output, rows, vertices, columns);
          case PETSC -> output -> PetscWriter.vectors(output, rows, columns);
        };
    ParallelOutput.write(rows.comm(), path, endsIn(path, GZIP), content);
  }

  /** Fails for a place that cannot be written. A pipe or a device needs no extension. */
  private static Format choose(Communicator comm, Path path, List<Format> offered) {
    Optional<Format> named = offered.stream().filter(format -> format.isNamedBy(path)).findFirst();
    Together.onFirstRank(
        comm,
        () -> {
          AtomicFile.checkWritable(path);
          if (named.isEmpty() && !Destination.of(path).isStream()) {
            throw new BadInputException(
                "cannot write %s: the extension chooses the format; use %s, or one of them with .gz"
                    .formatted(
                        path,
                        offered.stream()
                            .map(format -> format.extensions)
                            .collect(Collectors.joining(", "))));
          }
        });
    return named.orElse(Format.MATRIX_MARKET);
  }

  private static boolean endsIn(Path path, String extension) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }
}
