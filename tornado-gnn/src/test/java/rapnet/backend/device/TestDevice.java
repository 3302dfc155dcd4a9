package rapnet.backend.device;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The real device that tests run on: a GPU if there is one, and otherwise such as PoCL. */
public final class TestDevice {
  public static final int ROOMY_MEGABYTES = 1024;

  private static final Map<Integer, DeviceMemory> OPEN = new HashMap<>();

  private TestDevice() {}

  /** Skips the calling test or class without TornadoVM. */
  public static void assumePresent() {
    assumeTrue(
        DeviceRuntime.isPresent(),
        "TornadoVM is not loaded: set TORNADOVM_HOME, and test through cluster-tests/run");
  }

  /** Tests share it, because each opening compiles the kernels. */
  public static synchronized DeviceMemory withMegabytes(int megabytes) {
    return OPEN.computeIfAbsent(megabytes, _ -> new DeviceMemory(open(megabytes)));
  }

  /** Opens the device anew. The caller closes it. */
  static Device open(int megabytes) {
    assumePresent();
    DeviceRuntime runtime = DeviceRuntime.find();
    int device = new DeviceChoice(List.of(), false).pick(runtime.devices(), 0).orElseThrow();
    return runtime.open(device, (long) megabytes << 20);
  }
}
