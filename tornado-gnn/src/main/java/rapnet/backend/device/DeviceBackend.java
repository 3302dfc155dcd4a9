package rapnet.backend.device;

import java.util.Optional;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.RowOrder;
import rapnet.backend.Workspace;
import rapnet.backend.cpu.CpuBackend;
import rapnet.dist.DistributedMatrix;
import rapnet.gnn.Inference;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/** Matrices and vectors that stay on a device. The host packs them, and may keep small levels. */
public record DeviceBackend(Workers workers, DeviceMemory memory) implements Backend {
  public static final String NAME = "tornado";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Space space(DistributedMatrix operator) {
    return new DeviceSpace(
        RowOrder.byLength(workers, operator.local(), SolveArguments.SLICE), operator.comm());
  }

  @Override
  public Matrix pack(
      DistributedMatrix matrix, double scale, Space rows, Space columns, Precision precision) {
    SlicePacker packer =
        new SlicePacker(matrix, ((DeviceSpace) rows).order(), ((DeviceSpace) columns).order());
    return DeviceMemory.collectively(
        matrix.comm(), () -> packer.pack(workers, memory, scale, precision));
  }

  @Override
  public Diagonal pack(double[] diagonal, Space space, Precision precision) {
    DeviceSpace level = (DeviceSpace) space;
    double[] stored = Permutations.select(diagonal, level.order().row());
    return DeviceMemory.collectively(
        level.comm(), () -> new DeviceDiagonal(memory.store(Region.poolOf(precision), stored)));
  }

  @Override
  public Matrix round(Matrix matrix) {
    DeviceMatrix exact = (DeviceMatrix) matrix;
    Region rounded =
        DeviceMemory.collectively(
            exact.pattern().toGhosts().comm(),
            () -> memory.allocate(Device.Pool.FLOATS, exact.value().length()));
    LaunchQueue.copy(memory, exact.value(), rounded);
    return new DeviceMatrix(exact.pattern(), rounded);
  }

  @Override
  public Workspace workspace(int columns) {
    return new DeviceWorkspace(memory, new CpuBackend(workers).workspace(columns));
  }

  @Override
  public Optional<Backend> forSmallLevels() {
    return Optional.of(new CpuBackend(workers));
  }

  @Override
  public Inference inference() {
    return new DeviceInference(workers, memory);
  }
}
