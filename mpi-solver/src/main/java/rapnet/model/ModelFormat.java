package rapnet.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import rapnet.fault.BadInputException;
import rapnet.gnn.Ablation;
import rapnet.gnn.Architecture;
import rapnet.gnn.GeneralArchitecture;
import rapnet.gnn.NetworkShape;
import rapnet.gnn.Safetensors;
import rapnet.gnn.StandardArchitecture;
import rapnet.gnn.Units;
import rapnet.gnn.Weights;
import rapnet.precond.amg.CoarseSolve;

/** A model as a safetensors file. docs/models.md describes the format. */
public final class ModelFormat {
  public static final String VERSION_KEY = "format_version";
  public static final String CONTENT_KEY = "content";

  private static final int VERSION = 1;
  private static final String CONTENT = "rapnet-model";

  private ModelFormat() {}

  public static Safetensors encode(Model model) {
    NetworkShape architecture = model.weights().architecture();
    Map<String, String> metadata = new TreeMap<>();
    metadata.put(CONTENT_KEY, CONTENT);
    metadata.put(VERSION_KEY, Integer.toString(VERSION));
    metadata.put("architecture", architecture.label());
    metadata.put("width", Integer.toString(architecture.width()));
    metadata.put("layers", Integer.toString(architecture.layers()));
    if (architecture instanceof Architecture paper) {
      metadata.put("units", paper.units().label());
      metadata.put("without", paper.ablation().label());
    }
    metadata.put("levels", Integer.toString(model.cycle().levels()));
    metadata.put("sweeps", Integer.toString(model.cycle().sweeps()));
    metadata.put("coarse", model.cycle().coarse().toString());
    metadata.put("command", model.command());
    return new Safetensors(metadata, model.weights().parameters().tensors());
  }

  public static Model decode(Safetensors file, String name) {
    requireContent(file, name, CONTENT, VERSION);
    String label =
        oneOf(
            file,
            name,
            "architecture",
            List.of(Architecture.LABEL, GeneralArchitecture.LABEL, StandardArchitecture.LABEL));
    Units units =
        label.equals(Architecture.LABEL) ? constant(file, name, "units", Units.class) : null;
    Ablation ablation =
        file.metadata().containsKey("without")
            ? constant(file, name, "without", Ablation.class)
            : Ablation.NONE;
    int width = file.requireInteger("width", name);
    int layers = file.requireInteger("layers", name);
    int levels = file.requireInteger("levels", name);
    int sweeps = file.requireInteger("sweeps", name);
    String coarse = file.require("coarse", name);
    Weights weights;
    TrainedCycle cycle;
    try {
      NetworkShape shape =
          units != null
              ? new Architecture(width, layers, units, ablation)
              : label.equals(GeneralArchitecture.LABEL)
                  ? new GeneralArchitecture(width, layers)
                  : new StandardArchitecture(width, layers);
      weights = shape.zeros();
      cycle = new TrainedCycle(levels, sweeps, CoarseSolve.parse(coarse));
    } catch (BadInputException impossible) {
      throw new BadInputException(name + ": " + impossible.getMessage(), impossible);
    }
    weights
        .parameters()
        .tensors()
        .forEach(
            (key, tensor) -> {
              float[] stored = file.requireTensor(key, tensor.shape(), name);
              System.arraycopy(stored, 0, tensor.data(), 0, stored.length);
            });
    return new Model(name, weights, cycle, file.require("command", name));
  }

  /** Refuses a file that holds something else, or that a later release wrote. */
  public static void requireContent(Safetensors file, String name, String content, int newest) {
    if (!content.equals(file.metadata().get(CONTENT_KEY))) {
      throw new BadInputException(name + ": not a " + content + " file");
    }
    int version = file.requireInteger(VERSION_KEY, name);
    if (version < 1 || version > newest) {
      throw new BadInputException(
          "%s: format version %d is unknown; this release reads up to %d"
              .formatted(name, version, newest));
    }
  }

  private static String oneOf(Safetensors file, String name, String key, List<String> known) {
    String value = file.require(key, name);
    if (!known.contains(value)) {
      throw new BadInputException("%s: this release knows no %s '%s'".formatted(name, key, value));
    }
    return value;
  }

  private static <E extends Enum<E>> E constant(
      Safetensors file, String name, String key, Class<E> type) {
    List<String> labels =
        Arrays.stream(type.getEnumConstants())
            .map(value -> value.name().toLowerCase(Locale.ROOT))
            .toList();
    return Enum.valueOf(type, oneOf(file, name, key, labels).toUpperCase(Locale.ROOT));
  }
}
