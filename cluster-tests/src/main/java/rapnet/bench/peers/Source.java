package rapnet.bench.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import rapnet.app.gallery.GeneratedSystem;
import rapnet.app.gallery.Problem;
import rapnet.app.io.GraphLaplacian;
import rapnet.app.io.MatrixFiles;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.sparse.CsrBuilder;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** Where a system comes from. */
sealed interface Source {
  /** The default of {@code rapnet solve}. */
  long SEED = 1;

  String name();

  /** Changes when the system does. */
  String stamp() throws IOException;

  /** On one rank. */
  GeneratedSystem load(Workers workers);

  /** A member of a family. */
  record Generated(String name, Problem problem) implements Source {
    @Override
    public String stamp() {
      return problem.toString();
    }

    @Override
    public GeneratedSystem load(Workers workers) {
      return problem.family().system(new SingleProcess(), workers, problem.rows(), SEED);
    }
  }

  /** A Matrix Market file: the system's matrix, or a graph whose Laplacian is. */
  record Stored(String name, Path file, boolean graph) implements Source {
    @Override
    public String stamp() throws IOException {
      return "%s %s, %s bytes, %s"
          .formatted(
              graph ? "graph" : "matrix",
              file.getFileName(),
              Files.size(file),
              Files.getLastModifiedTime(file));
    }

    @Override
    public GeneratedSystem load(Workers workers) {
      DistributedMatrix matrix = MatrixFiles.read(new SingleProcess(), workers, file);
      if (matrix.rows().total() != matrix.columns().total()) {
        throw new BadInputException(file + ": the matrix is not square");
      }
      return new GeneratedSystem(
          graph ? GraphLaplacian.of(workers, undirected(workers, matrix)) : matrix,
          Optional.empty());
    }

    /** Each edge gets the larger weight of its two directions, so unit weights stay so. */
    private static DistributedMatrix undirected(Workers workers, DistributedMatrix graph) {
      CsrMatrix out = graph.local();
      CsrMatrix[] directions = {out, out.transpose()};
      CsrMatrix both =
          CsrBuilder.build(
              workers,
              out.rows(),
              out.columns(),
              (row, sum) -> {
                Map<Integer, Double> weights = new TreeMap<>();
                for (CsrMatrix edges : directions) {
                  for (int entry = edges.rowStart()[row];
                      entry < edges.rowStart()[row + 1];
                      entry++) {
                    weights.merge(edges.column()[entry], edges.value()[entry], Math::max);
                  }
                }
                weights.forEach(sum::add);
              });
      return new DistributedMatrix(graph.rows(), graph.halo(), both);
    }
  }
}
