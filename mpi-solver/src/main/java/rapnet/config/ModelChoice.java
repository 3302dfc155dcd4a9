package rapnet.config;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.model.Model;
import rapnet.model.Models;

/** A model by its name or file, which is not read until the ranks can fail together. */
public record ModelChoice(String name, @Nullable Model loaded) {
  private static final String NO_MODEL = "none";

  /** Asks for the default hierarchy, with the formula's weights. */
  public static final ModelChoice NONE = named(NO_MODEL);

  public static ModelChoice named(String nameOrFile) {
    return new ModelChoice(nameOrFile, null);
  }

  public static ModelChoice of(Model model) {
    return new ModelChoice(model.name(), model);
  }

  /** Empty for {@link #NONE}. */
  public Optional<Model> load() {
    return loaded == null && name.equals(NO_MODEL)
        ? Optional.empty()
        : Optional.of(loaded == null ? Models.load(name) : loaded);
  }

  /** Empty for a shipped model, and for none. */
  public Optional<Path> file() {
    return Models.SHIPPED.contains(name) || equals(NONE)
        ? Optional.empty()
        : Optional.of(Path.of(name));
  }

  /** Ranks compare their settings by this text, and each may keep the file in another place. */
  @Override
  public String toString() {
    return equals(NONE) ? NO_MODEL : "a model";
  }
}
