package rapnet.app.cli;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Locale;
import rapnet.app.info.Diagonal;
import rapnet.app.info.Inspection;
import rapnet.app.info.Magnitudes;
import rapnet.app.info.RowLengths;
import rapnet.app.info.Square;
import rapnet.app.io.MatrixFile;

/** What {@code info} tells scripts. Field names, once released, stay. */
final class InfoReport {
  private InfoReport() {}

  static JsonObject of(
      MatrixFile loaded,
      MatrixFacts facts,
      Inspection found,
      List<String> warnings,
      List<String> advice) {
    JsonObject matrix = facts.toJson();
    matrix.addProperty("columns", found.columns());
    matrix.addProperty("format", loaded.format());
    matrix.addProperty(
        "rightHandSides", loaded.rightSide().map(columns -> columns.length).orElse(0));
    matrix.addProperty("storedZeros", found.storedZeros());
    matrix.addProperty("nonFiniteRows", found.nonFinite().count());
    matrix.addProperty("emptyRows", found.empty().count());
    matrix.add("magnitudes", range(found.magnitudes()));
    matrix.add("entriesPerRow", lengths(found.lengths()));
    found.square().ifPresent(square -> addSquare(square, matrix));
    matrix.add("notes", ReportFile.texts(loaded.notes()));
    matrix.add("warnings", ReportFile.texts(warnings));
    matrix.add("advice", ReportFile.texts(advice));
    JsonObject report = new JsonObject();
    report.add("matrix", matrix);
    return report;
  }

  private static void addSquare(Square square, JsonObject matrix) {
    matrix.addProperty("symmetric", square.symmetry().isSymmetric());
    matrix.addProperty("symmetry", square.symmetry().kind().name().toLowerCase(Locale.ROOT));
    matrix.add("diagonal", diagonal(square.diagonal()));
    matrix.addProperty("contrastDecades", square.contrast().decades());
    matrix.addProperty("highContrastRows", square.contrast().high().count());
    matrix.addProperty("components", square.parts().count());
    matrix.addProperty("largestComponent", square.parts().largest());
    matrix.addProperty("isolatedRows", square.parts().single());
    matrix.addProperty("zeroSumRows", square.sums().zeroRows());
    matrix.addProperty("nullVectors", square.sums().nullVectors());
  }

  private static JsonObject diagonal(Diagonal diagonal) {
    JsonObject json = new JsonObject();
    json.addProperty("sign", diagonal.sign());
    json.addProperty("positive", diagonal.positive());
    json.addProperty("negative", diagonal.negative());
    json.addProperty("zero", diagonal.zero());
    json.add("magnitudes", range(diagonal.magnitudes()));
    json.addProperty("strictlyDominantRows", diagonal.dominant());
    json.addProperty("weaklyDominantRows", diagonal.balanced());
    json.addProperty("penaltyRows", diagonal.penalty().count());
    return json;
  }

  private static JsonObject lengths(RowLengths lengths) {
    JsonObject json = new JsonObject();
    json.addProperty("min", lengths.least());
    json.addProperty("median", lengths.median());
    json.addProperty("mean", lengths.mean());
    json.addProperty("max", lengths.most());
    return json;
  }

  private static JsonObject range(Magnitudes range) {
    JsonObject json = new JsonObject();
    json.addProperty("min", range.least());
    json.addProperty("max", range.greatest());
    return json;
  }
}
