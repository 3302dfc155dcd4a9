package rapnet.app.train;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.random.RandomGenerator;
import rapnet.app.gallery.Family;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/** Systems of a generated family. */
public record FamilySystems(Family family, Draw draw) implements Systems {
  /** How the training systems are made. */
  public enum Draw {
    /**
     * As in the paper: patches of large graphs, or 2D grids, for the families where it has them.
     */
    PAPER,
    /** Small members of the family itself. */
    SMALL
  }

  @Override
  public Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("family", family.label());
    if (draw != Draw.PAPER) {
      settings.put("systems", draw.name().toLowerCase(Locale.ROOT));
    }
    return settings;
  }

  @Override
  public DistributedMatrix training(int rows, RandomGenerator random) {
    return draw == Draw.PAPER
        ? family.trainingSystem(rows, random)
        : family.smallSystem(rows, random);
  }

  @Override
  public DistributedMatrix validation(
      Communicator comm, Workers workers, int index, int rows, RandomGenerator random) {
    return family.generate(comm, workers, rows, random.nextLong());
  }
}
