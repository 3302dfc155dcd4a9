package rapnet.app.cli;

/** The statuses that the program ends with. */
public final class ExitStatus {
  public static final int SUCCESS = 0;
  public static final int NOT_CONVERGED = 1;
  public static final int BAD_INPUT = 2;

  /** A fault of the environment, or of ours. */
  public static final int FAULT = 3;

  private ExitStatus() {}
}
