package rapnet.backend.cpu;

import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.RowOrder;
import rapnet.backend.Workspace;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.Inference;
import rapnet.gnn.infer.CpuInference;
import rapnet.threads.Workers;

/** Sliced ELLPACK matrices on the heap, worked on in blocks of rows by a pool of threads. */
public final class CpuBackend implements Backend {
  private final Workers workers;

  public CpuBackend(Workers workers) {
    this.workers = workers;
  }

  @Override
  public String name() {
    return "cpu";
  }

  @Override
  public Space space(DistributedMatrix operator) {
    return RowOrder.byLength(workers, operator.local(), Slices.HEIGHT);
  }

  @Override
  public Matrix pack(
      DistributedMatrix matrix, double scale, Space rows, Space columns, Precision precision) {
    RowOrder rowOrder = (RowOrder) rows;
    RowOrder columnOrder = (RowOrder) columns;
    return new MatrixPacker(matrix, scale, rowOrder, columnOrder, rowOrder.equals(columnOrder))
        .pack(workers, precision);
  }

  @Override
  public Matrix repack(
      Matrix before, DistributedMatrix matrix, double scale, Space space, Precision precision) {
    CpuMatrix old = (CpuMatrix) before;
    EntryMap entryMap =
        old.entryMap() == null ? new EntryMap(workers, matrix, (RowOrder) space) : old.entryMap();
    return entryMap.apply(workers, old, matrix.local().value(), scale, precision);
  }

  @Override
  public Diagonal pack(double[] diagonal, Space space, Precision precision) {
    RowOrder order = (RowOrder) space;
    Numbers weights = Numbers.allocate(precision, order.paddedRows());
    workers.forEachBlock(
        diagonal.length,
        order.window(),
        (from, to, _) -> {
          for (int row = from; row < to; row++) {
            weights.set(order.position()[row], diagonal[row]);
          }
        });
    return new CpuDiagonal(weights);
  }

  @Override
  public Matrix round(Matrix matrix) {
    CpuMatrix exact = (CpuMatrix) matrix;
    int entries = exact.slices().value().length();
    Numbers rounded = Numbers.allocate(Precision.SINGLE, entries);
    workers.forEachBlock(
        entries, 1 << 14, (from, to, _) -> rounded.copy(exact.slices().value(), from, to));
    return new CpuMatrix(
        exact.slices().withValues(rounded),
        exact.overflow(),
        exact.remote(),
        exact.toGhosts(),
        exact.shared(),
        exact.entryMap());
  }

  @Override
  public Workspace workspace(int columns) {
    return new CpuWorkspace(workers, columns);
  }

  @Override
  public Inference inference() {
    return new CpuInference(workers);
  }
}
