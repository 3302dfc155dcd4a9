package rapnet.eigen;

import static rapnet.eigen.Tiles.SQUARE;
import static rapnet.eigen.Tiles.WIDTH;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import rapnet.backend.Vector;
import rapnet.backend.cpu.CpuStorage;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.threads.Workers;

/**
 * Products of tall matrices, each in one pass over the rows. A list of blocks stands for their
 * columns side by side. Only small matrices are allocated.
 */
final class TallAlgebra {
  // 64 rows of two panels take half of a first-level cache.
  private static final int STRIP = 64 * WIDTH;
  private static final int SHORTEST_CHUNK = 16 * STRIP;
  private static final int MOST_CHUNKS = 64;

  private final Communicator comm;
  private final Workers workers;
  private final int length;
  private final int chunk;
  // Partial sums are kept by chunk, so that the sums do not depend on the threads.
  private final double[][] partial;
  // By worker.
  private final double[][] strips;

  /** For panels of {@code length} entries on this rank. */
  TallAlgebra(Communicator comm, Workers workers, int length) {
    this.comm = comm;
    this.workers = workers;
    this.length = length;
    chunk = Math.max(SHORTEST_CHUNK, STRIP * Math.ceilDiv(length, MOST_CHUNKS * STRIP));
    partial = new double[Math.ceilDiv(length, chunk)][0];
    strips = new double[workers.threads()][0];
  }

  /**
   * Collective, with one reduction. {@code left' right}, whose last rows are known to form a
   * symmetric square. The last blocks of {@code left} are as wide as those of {@code right}.
   */
  DMatrixRMaj gram(List<Block> left, List<Block> right) {
    double[][] rows = arrays(left);
    double[][] columns = arrays(right);
    double[] sums = new double[rows.length * columns.length * SQUARE];
    workers.forEachBlock(length, chunk, (from, to, _) -> gramOfChunk(rows, columns, from, to));
    for (double[] part : partial) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += part[i];
      }
    }
    comm.allReduce(sums, sums.length, Reduction.SUM);
    int[] rowPlace = places(left);
    int[] columnPlace = places(right);
    int above = rowPlace.length - columnPlace.length;
    DMatrixRMaj gram = new DMatrixRMaj(rowPlace.length, columnPlace.length);
    for (int j = 0; j < columnPlace.length; j++) {
      for (int i = 0; i <= above + j; i++) {
        double sum = sums[entry(rowPlace[i], columnPlace[j], columns.length)];
        gram.set(i, j, sum);
        if (i >= above) {
          gram.set(above + j, i - above, sum);
        }
      }
    }
    return gram;
  }

  /** {@code out = in factors}. The two may share storage. */
  void combine(List<Block> in, DMatrixRMaj factors, List<Block> out) {
    double[][] sources = arrays(in);
    double[][] targets = arrays(out);
    int[] rowPlace = places(in);
    int[] columnPlace = places(out);
    double[] squares = new double[sources.length * targets.length * SQUARE];
    for (int i = 0; i < rowPlace.length; i++) {
      for (int j = 0; j < columnPlace.length; j++) {
        squares[entry(rowPlace[i], columnPlace[j], targets.length)] = factors.get(i, j);
      }
    }
    workers.forEachBlock(
        length,
        SHORTEST_CHUNK,
        (from, to, worker) -> {
          for (int at = from; at < to; at += STRIP) {
            double[] strip = cleared(strips, worker, targets.length * STRIP);
            combineStrip(sources, squares, targets, at, Math.min(to, at + STRIP), strip);
          }
        });
  }

  /** Fills a panel with up to 16 columns of a block, each times its factor, and then zeros. */
  void select(Block block, int[] columns, double[] factor, Vector panel) {
    double[] target = CpuStorage.of(panel);
    double[][] panels = arrays(List.of(block));
    workers.forEachBlock(
        length,
        STRIP,
        (from, to, _) -> {
          if (columns.length < WIDTH) {
            Arrays.fill(target, from, to, 0);
          }
          for (int j = 0; j < columns.length; j++) {
            double[] source = panels[columns[j] / WIDTH];
            int lane = columns[j] % WIDTH;
            double scale = factor[columns[j]];
            for (int at = from; at < to; at += WIDTH) {
              target[at + j] = scale * source[at + lane];
            }
          }
        });
  }

  private void gramOfChunk(double[][] rows, double[][] columns, int from, int to) {
    double[] sums = cleared(partial, from / chunk, rows.length * columns.length * SQUARE);
    int above = rows.length - columns.length;
    for (int at = from; at < to; at += STRIP) {
      int end = Math.min(to, at + STRIP);
      for (int j = 0; j < columns.length; j++) {
        for (int i = 0; i <= above + j; i++) {
          Tiles.addGram(rows[i], columns[j], at, end, sums, (i * columns.length + j) * SQUARE);
        }
      }
    }
  }

  private static void combineStrip(
      double[][] sources, double[] squares, double[][] targets, int from, int to, double[] strip) {
    for (int j = 0; j < targets.length; j++) {
      for (int i = 0; i < sources.length; i++) {
        int square = (i * targets.length + j) * SQUARE;
        Tiles.addProduct(sources[i], from, to, squares, square, strip, j * STRIP);
      }
    }
    for (int j = 0; j < targets.length; j++) {
      System.arraycopy(strip, j * STRIP, targets[j], from, to - from);
    }
  }

  private static double[] cleared(double[][] pool, int index, int size) {
    if (pool[index].length < size) {
      pool[index] = new double[size];
    }
    Arrays.fill(pool[index], 0, size, 0);
    return pool[index];
  }

  /** The index of an entry in a matrix stored in square tiles, {@code across} to a row. */
  private static int entry(int row, int column, int across) {
    return (row / WIDTH * across + column / WIDTH) * SQUARE + row % WIDTH * WIDTH + column % WIDTH;
  }

  private static double[][] arrays(List<Block> blocks) {
    return blocks.stream()
        .flatMap(block -> IntStream.range(0, block.used()).mapToObj(block::array))
        .toArray(double[][]::new);
  }

  /** Each column's number when the padding is counted too. */
  private static int[] places(List<Block> blocks) {
    int[] place = new int[Block.columnsOf(blocks)];
    int next = 0;
    int first = 0;
    for (Block block : blocks) {
      for (int column = 0; column < block.columns(); column++) {
        place[next++] = first + column;
      }
      first += block.used() * WIDTH;
    }
    return place;
  }
}
