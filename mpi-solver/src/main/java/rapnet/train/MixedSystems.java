package rapnet.train;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.gallery.Variety;
import rapnet.threads.Workers;

/** Generated systems of every {@link Variety}, for a model that must serve any matrix. */
public record MixedSystems() implements Systems {
  public static final String LABEL = "mixed";

  private static final List<Variety> VARIETIES = List.of(Variety.values());

  @Override
  public Map<String, String> settings() {
    return Map.of("family", LABEL);
  }

  @Override
  public DistributedMatrix training(int rows, RandomGenerator random) {
    return VARIETIES.get(random.nextInt(VARIETIES.size())).small(rows, random);
  }

  @Override
  public int validationSystems() {
    return VARIETIES.size();
  }

  @Override
  public DistributedMatrix validation(
      Communicator comm, Workers workers, int index, int rows, RandomGenerator random) {
    return VARIETIES.get(index).large(comm, workers, rows, random);
  }
}
