package rapnet.app.paper;

import static rapnet.config.Settings.METHOD;
import static rapnet.config.Settings.MODEL;

import java.util.Arrays;
import java.util.Optional;
import rapnet.Method;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.model.Model;
import rapnet.model.Models;

/**
 * One of the methods that are compared, and so a column of the tables.
 *
 * @param key names its stored results; a model's includes its weights' hash, so that results of
 *     other weights are not taken for its own
 */
record ComparedMethod(String title, String key, Method method, Optional<Model> model) {
  static final ComparedMethod AGG = classical("AGG", "agg", Method.AGG);
  static final ComparedMethod TUNED = classical("AGG, tuned factor", "tuned", Method.AGG);
  static final ComparedMethod SPSA = classical("SpSA", "spsa", Method.SPSA);

  static ComparedMethod learned(String title, String modelName) {
    Model model = Models.load(modelName);
    String hash = Integer.toHexString(Arrays.hashCode(model.weights().parameters().flatten()));
    return new ComparedMethod(title, "rapnet-" + hash, Method.RAPNET, Optional.of(model));
  }

  Settings applyTo(Settings options) {
    Settings named = options.with(METHOD, method);
    return model.map(own -> named.with(MODEL, ModelChoice.of(own))).orElse(named);
  }

  private static ComparedMethod classical(String title, String key, Method method) {
    return new ComparedMethod(title, key, method, Optional.empty());
  }
}
