package rapnet.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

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
    assertThat(
            parsed
                .getElementsByTagName("polyline")
                .item(0)
                .getAttributes()
                .getNamedItem("points")
                .getNodeValue())
        .matches("([0-9.]+,[0-9.]+ ?){3}");
    assertThat(svg).doesNotContain("NaN", "Infinity");
  }
}
