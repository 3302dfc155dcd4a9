package rapnet.platform;

import static rapnet.config.Settings.BACKEND;
import static rapnet.config.Settings.DEVICES;
import static rapnet.config.Settings.DEVICE_MEMORY;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import rapnet.backend.device.DeviceChoice;
import rapnet.backend.device.DeviceMemory;
import rapnet.backend.device.DeviceRuntime;
import rapnet.comm.Communicator;
import rapnet.comm.Launch;
import rapnet.comm.Nodes;
import rapnet.comm.Together;
import rapnet.config.Agreement;
import rapnet.config.BackendChoice;
import rapnet.config.Settings;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** Shares a node's devices out among its ranks. All of it is collective. */
record Devices(Communicator comm, Settings settings, BackendChoice choice, boolean named) {
  // Each claim takes most of a device by default, so the solvers of one process must share it.
  private static final Map<Request, DeviceMemory> CLAIMED = new ConcurrentHashMap<>();

  /** This rank's part of a device. */
  record Claim(String name, DeviceMemory memory) {}

  private record Request(int device, Optional<Long> bytes) {}

  /** A program that embeds the solver may need its GPU itself, so none is taken unasked. */
  static Devices of(Communicator comm, Settings settings) {
    boolean named = comm.any(!settings.get(DEVICES).isEmpty());
    boolean asked = named || comm.any(settings.given(DEVICE_MEMORY).isPresent());
    BackendChoice choice =
        settings.given(BACKEND).orElse(asked ? BackendChoice.AUTO : BackendChoice.CPU);
    Agreement.require(comm, choice.name().hashCode(), "the back end");
    if (choice == BackendChoice.CPU && asked) {
      throw new BadInputException("--device and --device-memory do not go with --backend cpu");
    }
    return new Devices(comm, settings, choice, named);
  }

  /** Whether to look for a device. It fails if the user asked for one that cannot be had. */
  boolean areWanted() {
    if (choice == BackendChoice.CPU) {
      return false;
    }
    if (!named && choice == BackendChoice.AUTO) {
      return comm.any(DeviceRuntime.isPresent());
    }
    if (Launch.current().launcher() == Launch.Launcher.MULTICORE) {
      // TornadoVM reads kernels through the system's class loader, and these ranks have their own.
      throw new BadInputException("a device does not go with --multicore; use mpirun");
    }
    Together.run(comm, DeviceRuntime::find);
    return true;
  }

  /** Empty if the choice was left open, and no rank has a GPU. */
  Optional<Claim> claim() {
    DeviceRuntime runtime = Together.get(comm, DeviceRuntime::find);
    List<DeviceRuntime.Description> found = Together.get(comm, runtime::devices);
    int localRank = Arrays.binarySearch(Nodes.ranksWith(comm, 0), comm.rank());
    DeviceChoice picker = new DeviceChoice(settings.get(DEVICES), choice == BackendChoice.AUTO);
    OptionalInt pick = Together.get(comm, () -> picker.pick(found, localRank));
    if (picker.gpuOnly() && !comm.any(pick.isPresent())) {
      return Optional.empty();
    }
    int device = Together.get(comm, () -> pick.orElseThrow(this::noDevice));
    Request request = new Request(device, settings.given(DEVICE_MEMORY));
    long bytes =
        request.bytes().orElse(found.get(device).share(Nodes.ranksWith(comm, device).length));
    DeviceMemory memory =
        Together.get(
            comm,
            () ->
                CLAIMED.computeIfAbsent(
                    request, _ -> new DeviceMemory(runtime.open(device, bytes))));
    return Optional.of(new Claim(found.get(device).name(), memory));
  }

  private EnvironmentException noDevice() {
    return new EnvironmentException(
        "TornadoVM finds no suitable device for rank %d: install the GPU's OpenCL or CUDA driver"
            .formatted(comm.rank()));
  }
}
