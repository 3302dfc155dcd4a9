package rapnet.model;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;
import rapnet.gnn.Safetensors;

/** Finds models by name or by file. Nothing here is collective. */
public final class Models {
  /** The model of the default hierarchy, for any symmetric matrix. */
  public static final String STANDARD = "standard";

  /** The same for any other matrix. */
  public static final String NONSYMMETRIC = "standard-nonsymmetric";

  /** A model of plain aggregation, for any matrix. */
  public static final String GENERAL = "general";

  public static final List<String> SHIPPED =
      List.of(
          STANDARD,
          NONSYMMETRIC,
          GENERAL,
          "geometric2d",
          "geometric3d",
          "watts-strogatz",
          "temporal-ba",
          "social-hub",
          "anisotropic3d",
          "advection3d",
          "delaunay2d",
          "geometric3d-without-transfers",
          "geometric3d-without-coarse",
          "geometric3d-without-mixing");

  /** Families that use another's model, as their matrices are alike. */
  private static final Map<String, String> BORROWED = Map.of("delaunay2d", "geometric2d");

  private Models() {}

  /** A shipped model if that is its name, and otherwise the model in that file. */
  public static Model load(String nameOrFile) {
    if (!SHIPPED.contains(nameOrFile)) {
      Path file = Path.of(nameOrFile);
      if (!Files.exists(file)) {
        throw new BadInputException(
            "model '%s' is neither a file nor one of %s"
                .formatted(nameOrFile, String.join(", ", SHIPPED)));
      }
      return ModelFormat.decode(readTensors(file), nameOrFile);
    }
    if (BORROWED.containsKey(nameOrFile)) {
      return load(BORROWED.get(nameOrFile));
    }
    try (InputStream in = Models.class.getResourceAsStream(nameOrFile + ".safetensors")) {
      if (in == null) {
        throw new EnvironmentException("this installation lacks the model " + nameOrFile);
      }
      return ModelFormat.decode(Safetensors.read(in, nameOrFile), nameOrFile);
    } catch (IOException failure) {
      throw new EnvironmentException("cannot read the model " + nameOrFile, failure);
    }
  }

  public static Safetensors readTensors(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Safetensors.read(in, file.toString());
    } catch (IOException failure) {
      throw new BadInputException(
          file + ": cannot be read (" + failure.getMessage() + ")", failure);
    }
  }
}
