package rapnet.backend.device;

import rapnet.backend.Precision;
import rapnet.backend.device.Device.Pool;

/** A range of a pool. It is reserved until it is released, or until nothing refers to it. */
record Region(Pool pool, int start, int length) {
  static Pool poolOf(Precision precision) {
    return precision == Precision.SINGLE ? Pool.FLOATS : Pool.DOUBLES;
  }

  /**
   * The offset for a kernel that takes either precision. A negative one, {@code ~start}, means
   * doubles.
   */
  int address() {
    return pool == Pool.DOUBLES ? ~start : start;
  }
}
