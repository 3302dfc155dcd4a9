package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

/** What a job left behind. */
public record Finished(int status, String stdout, String stderr) {
  /** The standard output of a job that must have ended with status 0 and no complaint. */
  public String cleanOutput() {
    assertThat(status).as("status of %s", this).isZero();
    assertThat(stderr).isEmpty();
    return stdout;
  }

  /** Asserts the status, and that standard error is a single line with this in it. */
  public void assertFailure(int expectedStatus, String message) {
    assertThat(status).as("status of %s", this).isEqualTo(expectedStatus);
    assertThat(stderr).hasLineCount(1).startsWith("rapnet: ").contains(message);
  }
}
