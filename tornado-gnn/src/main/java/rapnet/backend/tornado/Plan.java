package rapnet.backend.tornado;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import rapnet.backend.device.Device;
import rapnet.fault.EnvironmentException;
import uk.ac.manchester.tornado.api.GridScheduler;
import uk.ac.manchester.tornado.api.ImmutableTaskGraph;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.TaskGraph;
import uk.ac.manchester.tornado.api.TornadoExecutionPlan;
import uk.ac.manchester.tornado.api.TornadoProfilerResult;
import uk.ac.manchester.tornado.api.WorkerGrid;
import uk.ac.manchester.tornado.api.WorkerGrid1D;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.enums.DataTransferMode;
import uk.ac.manchester.tornado.api.enums.ProfilerMode;
import uk.ac.manchester.tornado.api.exceptions.TornadoExecutionPlanException;

/**
 * One execution plan with a task graph for each kernel, which is the only way to keep arrays on the
 * device between them. TornadoVM compiles a graph when it first runs.
 */
final class Plan implements AutoCloseable {
  /** The name of each graph's only task. */
  static final String TASK = "task";

  private final Pools pools;
  private final List<ImmutableTaskGraph> graphs = new ArrayList<>();
  private final GridScheduler grids = new GridScheduler();
  private @Nullable TornadoExecutionPlan plan;
  private Device.@Nullable Usage usage;

  /** A graph of the plan, and the size of its next launch. */
  record Launch(int graph, WorkerGrid grid) {}

  Plan(Pools pools) {
    this.pools = pools;
    TaskGraph allocation =
        new TaskGraph(nextName())
            .task(
                TASK,
                TransferKernels::allocate,
                new KernelContext(),
                pools.ints(),
                pools.floats(),
                pools.doubles())
            .persistOnDevice(pools.ints(), pools.floats(), pools.doubles());
    Launch _ = register(allocation);
  }

  /**
   * Adds a kernel, before {@link #start}. Its inputs and outputs are transferred at every launch.
   */
  Launch add(List<Object> inputs, List<Object> outputs, BiConsumer<TaskGraph, KernelContext> task) {
    // Every graph must name all pools, used or not, or the next graph would not find them.
    TaskGraph graph =
        new TaskGraph(nextName())
            .consumeFromDevice(pools.ints(), pools.floats(), pools.doubles())
            .transferToDevice(DataTransferMode.EVERY_EXECUTION, inputs.toArray());
    task.accept(graph, new KernelContext());
    if (!outputs.isEmpty()) {
      graph.transferToHost(DataTransferMode.EVERY_EXECUTION, outputs.toArray());
    }
    return register(graph);
  }

  /** Allocates the pools. */
  void start(TornadoDevice device) {
    plan = new TornadoExecutionPlan(graphs.toArray(ImmutableTaskGraph[]::new));
    plan.withDevice(device);
    plan.withGridScheduler(grids);
    plan.withGraph(0).execute();
  }

  void run(Launch launch, int groups) {
    if (plan == null) {
      // TornadoVM would hand freed buffers to the driver, which crashes the process.
      throw new IllegalStateException("the device is closed");
    }
    launch.grid().setGlobalWork((long) groups * Device.GROUP, 1, 1);
    launch.grid().setLocalWork(Device.GROUP, 1, 1);
    // A plan keeps the result of every launch. This view is dropped, and its results with it.
    TornadoExecutionPlan view = plan.withGraph(launch.graph());
    Device.Usage before = usage;
    if (before == null) {
      Faults.explain("failed", view::execute);
      return;
    }
    TornadoProfilerResult seen =
        Faults.explain("failed", view.withProfiler(ProfilerMode.SILENT)::execute)
            .getProfilerResult();
    usage =
        new Device.Usage(
            before.launches() + 1,
            before.bytesIn() + seen.getTotalBytesCopyIn(),
            before.bytesOut() + seen.getTotalBytesCopyOut(),
            before.compilations() + Long.signum(seen.getCompileTime()),
            before.compileSeconds() + 1e-9 * seen.getCompileTime());
    view.withoutProfiler();
  }

  void startProfile() {
    usage = new Device.Usage(0, 0, 0, 0, 0);
  }

  Device.Usage endProfile() {
    Device.Usage total = Objects.requireNonNull(usage);
    usage = null;
    return total;
  }

  @Override
  public void close() {
    TornadoExecutionPlan open = plan;
    plan = null;
    try {
      if (open != null) {
        open.withAllGraphs().close();
      }
    } catch (TornadoExecutionPlanException failure) {
      throw new EnvironmentException("TornadoVM could not free the device: " + failure, failure);
    }
  }

  private String nextName() {
    return "graph" + graphs.size();
  }

  private Launch register(TaskGraph graph) {
    WorkerGrid grid = new WorkerGrid1D(1);
    grids.addWorkerGrid(graph.getTaskGraphName() + "." + TASK, grid);
    graphs.add(graph.snapshot());
    return new Launch(graphs.size() - 1, grid);
  }
}
