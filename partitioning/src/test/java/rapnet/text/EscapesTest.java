package rapnet.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EscapesTest {
  @Test
  void aLineShowsWhatWouldActAndKeepsTheRest() {
    assertThat(Escapes.line("a\033[2J\r\n\u009b\u202e"))
        .isEqualTo("a\\u001b[2J\\u000d\\n\\u009b\\u202e");
    assertThat(Escapes.line("größe 行列 😀.mtx")).isEqualTo("größe 行列 😀.mtx");
    assertThat(Escapes.lines("a\n\007")).isEqualTo("a\n\\u0007");
  }

  @Test
  void aCellIsOneCellAndNoFormula() {
    assertThat(
            Stream.of("=1+1", "+a", "-a", "@a", " =a", "-1.5", "a,\"b\"", "a;=b", "a\nb", "agg")
                .map(Escapes::csv))
        .containsExactly(
            "'=1+1",
            "'+a",
            "'-a",
            "'@a",
            "' =a",
            "-1.5",
            "\"a,\"\"b\"\"\"",
            "\"a;=b\"",
            "a\\nb",
            "agg");
  }

  @Test
  void markdownGetsNoCellsTagsOrLinks() {
    assertThat(Escapes.markdown("a|<b> [c](d) 3 [4]")).isEqualTo("a\\|\\<b> [c]\\(d) 3 [4]");
  }
}
