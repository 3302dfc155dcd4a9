package rapnet.platform;

import rapnet.fault.EnvironmentException;

/** The JDK's Vector API, which the CPU's kernels need. */
public final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  /**
   * Loads it into a JVM that our scripts started. With --add-modules, every rank would print a
   * warning about incubation that no flag turns off. A module that is loaded later compiles to the
   * same code, in silence.
   */
  public static void load() throws ReflectiveOperationException {
    if (ModuleLayer.boot().findModule(NAME).isEmpty()) {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
    }
  }

  static void require() {
    try {
      Class.forName(NAME + ".FloatVector");
    } catch (ClassNotFoundException missing) {
      throw new EnvironmentException("start java with --add-modules " + NAME, missing);
    }
  }
}
