package rapnet.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rapnet.config.Settings.DEVICES;
import static rapnet.config.Settings.DEVICE_MEMORY;
import static rapnet.config.Settings.EXPECTED_SOLVES;
import static rapnet.config.Settings.FALLBACK;
import static rapnet.config.Settings.LEVELS;
import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.MODEL;
import static rapnet.config.Settings.PROJECT;
import static rapnet.config.Settings.RESTART;
import static rapnet.config.Settings.TOLERANCE;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.Method;
import rapnet.comm.ThreadRanks;
import rapnet.fault.BadInputException;

class SettingsTest {
  @Test
  void textIsReadAsTheCommandLineWouldReadIt() {
    Settings settings =
        SettingsText.parse(
            " --method SA --tol=1e-3 --project --fallback off --device 2,0 --device-memory 3g --levels 2 --levels 5 --model 'my model'.bin");
    assertThat(settings.get(METHOD)).isEqualTo(Method.SA);
    assertThat(settings.get(TOLERANCE)).isEqualTo(1e-3);
    assertThat(settings.get(PROJECT)).isTrue();
    assertThat(settings.get(FALLBACK)).isFalse();
    assertThat(settings.get(DEVICES)).containsExactly(2, 0);
    assertThat(settings.given(DEVICE_MEMORY)).contains(3L << 30);
    assertThat(settings.given(LEVELS)).contains(5);
    assertThat(settings.given(MODEL).map(ModelChoice::name)).contains("my model.bin");
    assertThat(settings.given(RESTART)).isEmpty();
    assertThat(settings.get(RESTART)).isEqualTo(30);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --colour red        | unknown option '--colour'
          tol 1e-3            | unknown option 'tol'
          --family poisson2d  | unknown option '--family'
          --tol               | --tol needs a value
          --tol small         | --tol must be a number, not 'small'
          --tol NaN           | the tolerance must be at least 0 and below 1, not NaN
          --expected-solves 0 | the number of right-hand sides must be at least 1, not 0
          --cycle f           | --cycle must be one of auto, v, w, k, not 'f'
          --fallback perhaps  | --fallback must be on or off, not 'perhaps'
          --model 'open       | a quote in the options is not closed
          """)
  void aMistakeIsNamed(String text, String message) {
    assertThatThrownBy(() -> SettingsText.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessage(message);
  }

  @Test
  void ranksMayDifferInThreadsDevicesAndInHowTheySpellADefault() {
    ThreadRanks.run(
        2,
        comm -> {
          Settings own =
              SettingsText.parse(comm.rank() == 0 ? "--threads 3 --device 1 --restart 30" : "");
          assertThat(own.resolved(comm).get(RESTART)).isEqualTo(30);
          assertThatThrownBy(() -> own.with(EXPECTED_SOLVES, 1 + comm.rank()).resolved(comm))
              .hasMessage("the options must be the same on every rank");
        });
  }
}
