package rapnet.backend.cpu;

import rapnet.backend.Vector;

/** Gives code with dense kernels of its own access to the arrays of CPU vectors. */
public final class CpuStorage {
  private CpuStorage() {}

  /**
   * A double vector's own array: rows in storage order, padded with zeros to a multiple of 16, with
   * a row's columns side by side. Flush the workspace before touching it.
   */
  public static double[] of(Vector vector) {
    return ((Doubles) ((CpuVector) vector).numbers()).array();
  }
}
