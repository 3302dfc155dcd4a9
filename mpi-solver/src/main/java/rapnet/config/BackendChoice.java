package rapnet.config;

/** Where the user wants the arithmetic to run. */
public enum BackendChoice {
  AUTO,
  CPU,
  TORNADO
}
