package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import rapnet.app.cli.DoctorCommand.Finding;

class DoctorCommandTest {
  @Test
  void aDriverThatHangsIsGivenUp() {
    CompletableFuture<String> answer = new CompletableFuture<>();
    Finding hung = DoctorCommand.askDriver(answer::join, Duration.ofMillis(10));
    assertThat(hung.state()).isEqualTo("missing");
    assertThat(hung.detail()).contains("driver gave no answer");
    answer.complete("late");
    assertThat(DoctorCommand.askDriver(answer::join, Duration.ofMinutes(1)))
        .isEqualTo(new Finding("ok", "late"));
  }
}
