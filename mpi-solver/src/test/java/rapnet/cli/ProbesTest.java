package rapnet.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import rapnet.fault.EnvironmentException;

class ProbesTest {
  @Test
  void aDriverThatHangsIsGivenUp() {
    CompletableFuture<String> answer = new CompletableFuture<>();
    assertThatThrownBy(() -> Probes.within(Duration.ofMillis(10), "the driver", answer::join))
        .isInstanceOf(EnvironmentException.class)
        .hasMessageContaining("the driver gave no answer");
    answer.complete("late");
    assertThat(Probes.within(Duration.ofMinutes(1), "the driver", answer::join)).isEqualTo("late");
  }
}
