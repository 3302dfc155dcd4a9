package rapnet.app.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rapnet.app.io.Reading.Entry;
import rapnet.comm.Communicator;
import rapnet.comm.ThreadRanks;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

class GraphLaplacianTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void rowsSumToZeroWithoutLoopsOrZeroWeights(int ranks) {
    Path file = graph("4 4 6\n1 1 9\n1 2 2\n2 1 3\n2 4 0.5\n3 3 -1\n4 1 0\n");
    Reading.Matrix laplacian =
        Reading.Matrix.joining(
            ThreadRanks.call(ranks, comm -> Reading.Matrix.partOf(laplacian(comm, file))));
    assertThat(laplacian.entries())
        .containsExactly(
            new Entry(0, 0, 2),
            new Entry(0, 1, -2),
            new Entry(1, 0, -3),
            new Entry(1, 1, 3.5),
            new Entry(1, 3, -0.5));
  }

  @Test
  void aNegativeWeightIsRefusedWithItsPlace() {
    Path file = graph("3 3 2\n1 2 1\n3 1 -2\n");
    assertThat(Reading.refusal(comm -> laplacian(comm, file)))
        .contains("negative weight -2.0 in row 3, column 1", "leave out --laplacian");
  }

  @Test
  void aRectangleIsRefused() {
    Path file = graph("2 3 0\n");
    assertThat(Reading.refusal(comm -> laplacian(comm, file))).endsWith("square, not 2 x 3");
  }

  private Path graph(String body) {
    return Reading.file(directory, Reading.BANNER + body);
  }

  private static DistributedMatrix laplacian(Communicator comm, Path file) {
    return GraphLaplacian.of(Workers.SERIAL, MatrixFiles.read(comm, Workers.SERIAL, file));
  }
}
