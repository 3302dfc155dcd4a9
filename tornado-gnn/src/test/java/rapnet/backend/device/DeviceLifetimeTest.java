package rapnet.backend.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.MemorySegment;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import rapnet.backend.Backend;
import rapnet.backend.BackendContract;
import rapnet.backend.Precision;
import rapnet.backend.Shape;
import rapnet.backend.device.Device.Pool;
import rapnet.comm.ThreadRanks;
import rapnet.fault.EnvironmentException;
import rapnet.threads.Workers;

/** A process may open one device several times, as a program with several solvers does. */
class DeviceLifetimeTest {
  private static final int MEGABYTES = 64;

  @Test
  void threadsOpenUseAndCloseTheDeviceAtOnce() {
    TestDevice.assumePresent();
    ThreadRanks.run(
        3,
        _ -> {
          for (int round = 0; round < 2; round++) {
            try (Device device = TestDevice.open(MEGABYTES)) {
              checkEveryKernel(device);
            }
          }
        });
  }

  @Test
  void closingOneLeavesTheOtherItsData() {
    try (Device kept = TestDevice.open(MEGABYTES)) {
      write(kept, 1);
      try (Device other = TestDevice.open(MEGABYTES)) {
        write(other, 2);
        assertThat(read(kept)).isEqualTo(1);
        assertThat(read(other)).isEqualTo(2);
      }
      assertThat(read(kept)).isEqualTo(1);
      checkEveryKernel(kept);
    }
  }

  @Test
  void aClosedDeviceRefusesWorkAndMayBeClosedAgain() {
    Device device = TestDevice.open(MEGABYTES);
    write(device, 1);
    device.close();
    assertThatThrownBy(() -> read(device)).hasMessage("the device is closed");
    device.close();
  }

  @Test
  void aDeviceThatThrowsInItsFirstCheckIsClosed() {
    List<String> calls = new ArrayList<>();
    InvocationHandler broken =
        (_, method, _) -> {
          calls.add(method.getName());
          throw new EnvironmentException("no " + method.getName());
        };
    Device device =
        (Device)
            Proxy.newProxyInstance(
                Device.class.getClassLoader(), new Class<?>[] {Device.class}, broken);
    assertThatThrownBy(() -> DeviceCheck.require(device)).hasMessage("no capacity");
    assertThat(calls).endsWith("close");
  }

  private static void checkEveryKernel(Device device) {
    DeviceMemory memory = new DeviceMemory(device);
    BackendContract contract =
        new BackendContract() {
          @Override
          protected Backend backend(Workers workers) {
            return new DeviceBackend(workers, memory);
          }
        };
    contract.operationsMatchTheReference(Shape.HUBS_AND_EMPTY_ROWS, Precision.SINGLE, 1, 1);
    contract.generalInferenceMatchesTheReference(16, 1);
  }

  private static void write(Device device, double value) {
    device.write(Pool.DOUBLES, 0, MemorySegment.ofArray(new double[] {value}));
  }

  private static double read(Device device) {
    double[] value = new double[1];
    device.read(Pool.DOUBLES, 0, Device.NONE, 1, MemorySegment.ofArray(value));
    return value[0];
  }
}
