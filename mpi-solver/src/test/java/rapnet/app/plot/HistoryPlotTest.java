package rapnet.app.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class HistoryPlotTest {
  @Test
  void namesStayTextAndEveryPointIsDrawn() throws Exception {
    String name = "<b> & 'c'";
    List<HistoryPlot.Series> series =
        List.of(
            new HistoryPlot.Series(name, new float[] {1, 1e-3f, 0}),
            new HistoryPlot.Series(
                "diverges\0\uffff", new float[] {1, 1e9f, Float.POSITIVE_INFINITY, Float.NaN}));

    String svg = HistoryPlot.svg("title", series);

    Document parsed =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)));
    assertThat(parsed.getDocumentElement().getTextContent()).contains(name);
    NodeList paths = parsed.getElementsByTagName("path");
    assertThat(IntStream.range(0, paths.getLength()).mapToObj(at -> (Element) paths.item(at)))
        .filteredOn(path -> path.getAttribute("stroke").equals("rgb(0,114,178)"))
        .singleElement()
        .matches(path -> path.getAttribute("d").split("L", -1).length == 4);
    assertThat(svg).doesNotContain("NaN", "Infinity").isEqualTo(HistoryPlot.svg("title", series));
  }

  /** Without the module java.desktop there is no way to reach a font or a display. */
  @Test
  void aChartNeedsNoGraphicsLibrary() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process child =
        new ProcessBuilder(
                java, "--limit-modules=java.base", "-cp", classes, Painter.class.getName())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .startsWith("<svg")
        .contains("relative residual");
    assertThat(child.waitFor()).isZero();
  }

  /** Prints a chart of a solve that broke down at once. */
  static final class Painter {
    private Painter() {}

    static void main() {
      System.out.print(
          HistoryPlot.svg("", List.of(new HistoryPlot.Series("", new float[] {Float.NaN}))));
    }
  }
}
