package rapnet.eigen;

import static rapnet.eigen.Tiles.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.backend.cpu.CpuStorage;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.dist.RowLayout;
import rapnet.dist.Selection;
import rapnet.precond.OnOtherBackend;
import rapnet.precond.PackedOperator;
import rapnet.precond.Preconditioner;
import rapnet.solve.Solver;
import rapnet.threads.Workers;

/**
 * The matrix, preconditioner and deflation of one run, applied to blocks, and their workspace. All
 * but the accessors and {@link #close} are collective.
 */
final class Operator implements AutoCloseable {
  static final double[] ONES = IntStream.range(0, WIDTH).mapToDouble(_ -> 1).toArray();

  private final PackedProblem problem;
  private final Communicator comm;
  private final Backend.Space space;
  private final Workspace work;
  // Present if the preconditioner is on another back end.
  private final Optional<Workspace> elsewhere;
  private final Preconditioner.Action cycle;
  private final TallAlgebra algebra;
  private final Optional<Deflation> deflation;
  private final Vector spare;

  Operator(Workers workers, PackedProblem problem) {
    this.problem = problem;
    Solver solver = problem.session().solver();
    PackedOperator packed = solver.matrix().operator();
    RowLayout rows = solver.matrix().level().matrix().rows();
    comm = rows.comm();
    space = problem.space();
    work = problem.backend().workspace(WIDTH);
    elsewhere =
        Optional.of(packed.backend())
            .filter(other -> !other.equals(problem.backend()))
            .map(other -> other.workspace(WIDTH));
    Preconditioner.Action action = solver.setup().preconditioner().in(elsewhere.orElse(work));
    cycle =
        elsewhere.isEmpty()
            ? action
            : new OnOtherBackend(rows, work, space, elsewhere.get(), packed.space(), action);
    spare = work.vector(space, Precision.DOUBLE);
    algebra = new TallAlgebra(comm, workers, CpuStorage.of(spare).length);
    deflation =
        Optional.of(problem.zeroModes())
            .filter(modes -> modes.count() > 0)
            .map(modes -> new Deflation(workers, work, modes));
  }

  Communicator comm() {
    return comm;
  }

  TallAlgebra algebra() {
    return algebra;
  }

  Block block(int columns) {
    return new Block(
        IntStream.range(0, Block.panelsFor(columns))
            .mapToObj(_ -> work.vector(space, Precision.DOUBLE))
            .toList(),
        columns);
  }

  /** A new block, from columns in the user's order. */
  Block upload(int columns, IntFunction<double[]> column) {
    Block block = block(columns);
    for (int first = 0; first < columns; first += WIDTH) {
      double[][] values =
          IntStream.range(first, Math.min(columns, first + WIDTH))
              .mapToObj(index -> problem.rows().from(column.apply(index)))
              .toArray(double[][]::new);
      work.upload(values, ONES, block.panel(first / WIDTH));
    }
    return block;
  }

  /** Returns the columns in the user's order. */
  List<double[]> download(Block block) {
    List<double[]> columns = new ArrayList<>();
    for (int panel = 0; panel < block.used(); panel++) {
      int count = Math.min(WIDTH, block.columns() - columns.size());
      double[][] values = new double[count][problem.rows().source().length];
      work.download(block.panel(panel), ONES, values);
      Arrays.stream(values).forEach(column -> columns.add(scatterAdd(problem.rows(), column)));
    }
    return columns;
  }

  /** The transpose of {@link Selection#from}: adds each value to the entry that it came from. */
  static double[] scatterAdd(Selection selection, double[] values) {
    double[] sums = new double[selection.halo().index().size()];
    for (int i = 0; i < selection.source().length; i++) {
      sums[selection.source()[i]] += values[i];
    }
    return selection.halo().sum(sums);
  }

  /** The product, in the storage of {@code room}. */
  Block multiply(Block x, Block room) {
    for (int panel = 0; panel < x.used(); panel++) {
      work.multiply(problem.matrix(), x.panel(panel), room.panel(panel));
    }
    work.flush();
    return room.resized(x.columns());
  }

  /** Stores {@code A x - value x} for each column, and measures them with one reduction. */
  Subspace.Residuals residuals(Block x, double[] values, Block residuals) {
    int padded = x.used() * WIDTH;
    double[] sums = new double[3 * padded];
    for (int first = 0; first < padded; first += WIDTH) {
      Vector vectors = x.panel(first / WIDTH);
      Vector residual = residuals.panel(first / WIDTH);
      double[] own = Arrays.copyOfRange(values, first, first + WIDTH);
      residual(vectors, own, residual);
      if (problem.penalties().isPresent()) {
        problem.penalties().get().relax(work, own, residual, vectors, spare);
        residual(vectors, own, residual);
      }
      work.localDot(residual, residual, sums, first);
      work.localDot(vectors, residual, sums, padded + first);
      work.weigh(problem.rowNorm(), vectors, spare);
      work.localDot(spare, spare, sums, 2 * padded + first);
      work.flush();
    }
    comm.allReduce(sums, sums.length, Reduction.SUM);
    return new Subspace.Residuals(
        Arrays.stream(sums, 0, padded).map(Math::sqrt).toArray(),
        Arrays.copyOfRange(sums, padded, 2 * padded),
        Arrays.stream(sums, 2 * padded, 3 * padded).map(Math::sqrt).toArray());
  }

  /** Overwrites a block with the corrections for its listed columns, which ascend. */
  Block precondition(Block residuals, int[] columns, double[] norm) {
    // Scaling the columns to unit norm keeps them within single precision's range.
    double[] factor = Arrays.stream(norm).map(size -> size > 0 ? 1 / size : 0).toArray();
    for (int first = 0; first < columns.length; first += WIDTH) {
      int[] batch = Arrays.copyOfRange(columns, first, Math.min(columns.length, first + WIDTH));
      Vector correction = residuals.panel(first / WIDTH);
      algebra.select(residuals, batch, factor, spare);
      problem.rootMass().ifPresent(root -> work.weigh(root, spare, spare));
      cycle.apply(spare, correction);
      problem.rootMass().ifPresent(root -> work.weigh(root, correction, correction));
      work.flush();
    }
    return residuals.resized(columns.length);
  }

  void deflate(Block block) {
    deflation.ifPresent(modes -> modes.apply(block));
  }

  @Override
  public void close() {
    elsewhere.ifPresent(Workspace::close);
    work.close();
  }

  private void residual(Vector vectors, double[] values, Vector residual) {
    work.multiply(problem.matrix(), vectors, residual);
    work.combine(Arrays.stream(values).map(value -> -value).toArray(), vectors, ONES, residual);
  }
}
