package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import rapnet.comm.net.Deadline;

class StatusTest {
  private static final String ERASE = "\r\033[K";

  private final StringWriter terminal = new StringWriter();
  private final Screen screen = new Screen(new PrintWriter(terminal));

  @Test
  @Timeout(60)
  void aBarAppearsMakesWayForLinesAndLeavesNothing() {
    try (Status status = new Status(screen, () -> true)) {
      status.begin("reading");
      status.advance(0.25);
      while (!terminal.toString().contains("25%")) {
        Deadline.sleep(Duration.ofMillis(10));
      }
      screen.guarding(new PrintWriter(terminal)).println("a line");
    }
    assertThat(terminal.toString()).contains("reading", ERASE + "a line\n");
    assertThat(terminal.toString().replaceAll("[^\n]*" + Pattern.quote(ERASE), ""))
        .isEqualTo("a line\n");
  }

  @Test
  void nothingIsDrawnInsideALineOrAfterTheEnd() {
    PrintWriter out = screen.guarding(new PrintWriter(terminal));
    out.print("half");
    screen.draw("bar");
    out.println();
    screen.close();
    screen.draw("bar");
    assertThat(terminal).hasToString("half\n");
  }
}
