package rapnet.app.plot;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.reflect.TypeToken;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jetbrains.letsPlot.commons.encoding.UnsupportedRGBEncoder;
import org.jetbrains.letsPlot.core.plot.base.render.svg.SvgUID;
import org.jetbrains.letsPlot.core.util.PlotSvgExportCommon;
import rapnet.text.Escapes;

/**
 * A chart that Lets-Plot draws as SVG. Lets-Plot estimates the width of text itself, so it runs on
 * a compute node that has no fonts. Libraries built on Java2D ask the system to measure each label.
 *
 * <p>Layers and scales are written in JSON, with the words of ggplot2. In the JSON, each {@code %s}
 * stands for the next argument.
 */
public final class Chart {
  private static final Gson GSON = new Gson();
  private static final int LONGEST_TITLE = 80;
  private static final int NOTE_HEIGHT = 16;
  // Okabe and Ito chose these colours so that the colour-blind can tell them apart.
  private static final List<String> COLOURS =
      List.of("#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9");

  private final JsonObject plot;

  /** The notes go beneath the chart, and add to its height in pixels. */
  public Chart(String title, List<String> notes, int height) {
    // A long title is a path, whose end says the most.
    int cut = title.codePointCount(0, title.length()) - LONGEST_TITLE;
    plot =
        json(
            """
            {kind: plot, layers: [], scales: [], ggsize: {width: 780, height: %s},
             ggtitle: {text: %s}, caption: {text: %s},
             theme: {name: light, plot_caption: {hjust: 0, size: 12}, legend_title: blank}}""",
            height + NOTE_HEIGHT * notes.size(),
            Escapes.line(
                cut > 0 ? "..." + title.substring(title.offsetByCodePoints(0, cut)) : title),
            notes.stream().map(Escapes::line).collect(Collectors.joining("\n")));
    scale("{aesthetic: color, values: %s}", COLOURS);
  }

  /** Draws the rows, if there are any. The layer's mapping refers to the records' components. */
  public Chart layer(List<? extends Record> rows, String layer, Object... arguments) {
    JsonObject columns = new JsonObject();
    for (Record row : rows) {
      GSON.toJsonTree(row)
          .getAsJsonObject()
          .asMap()
          .forEach(
              (name, cell) ->
                  columns
                      .asMap()
                      .computeIfAbsent(name, _ -> new JsonArray())
                      .getAsJsonArray()
                      .add(cell));
    }
    JsonObject drawn = json(layer, arguments);
    drawn.add("data", columns);
    plot.getAsJsonArray("layers").add(rows.isEmpty() ? json("{geom: point}") : drawn);
    return this;
  }

  public Chart scale(String scale, Object... arguments) {
    plot.getAsJsonArray("scales").add(json(scale, arguments));
    return this;
  }

  public Chart coordinates(String coordinates, Object... arguments) {
    plot.add("coord", json(coordinates, arguments));
    return this;
  }

  public String svg() {
    Map<String, Object> specification = GSON.fromJson(plot, new TypeToken<>() {});
    synchronized (Chart.class) {
      // The elements' names would otherwise be random, and the same run would give another file.
      SvgUID.INSTANCE.setUpForTest();
      return PlotSvgExportCommon.INSTANCE.buildSvgImageFromRawSpecs(
          specification, null, new UnsupportedRGBEncoder(), false);
    }
  }

  private static JsonObject json(String template, Object... arguments) {
    Object[] values = List.of(arguments).stream().map(GSON::toJson).toArray();
    return JsonParser.parseString(template.formatted(values)).getAsJsonObject();
  }
}
