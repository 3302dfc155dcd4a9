package rapnet.backend.device;

import rapnet.fault.EnvironmentException;

/** The device's memory is used up. A back end's methods throw this on all ranks together. */
public final class DeviceFullException extends EnvironmentException {
  DeviceFullException(String message) {
    super(message);
  }
}
