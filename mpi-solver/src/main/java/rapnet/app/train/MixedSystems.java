package rapnet.app.train;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import rapnet.app.gallery.Variety;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/** Generated systems of many a {@link Variety}, for a model that must serve any matrix. */
public record MixedSystems(String label, List<Variety> varieties) implements Systems {
  // A stored checkpoint resumes with the same draws only if these lists stay as they are.
  public static final MixedSystems ANY =
      new MixedSystems("mixed", List.copyOf(EnumSet.range(Variety.GEOMETRIC_2D, Variety.ROADS)));

  /** Scalar and symmetric ones. Those that are listed twice are drawn twice as often. */
  public static final MixedSystems SYMMETRIC =
      new MixedSystems(
          "mixed-symmetric",
          List.of(
              Variety.GEOMETRIC_2D,
              Variety.GEOMETRIC_2D,
              Variety.TEMPORAL_BA,
              Variety.SOCIAL_HUB,
              Variety.ANISOTROPIC_3D,
              Variety.ANISOTROPIC_3D,
              Variety.POISSON_2D,
              Variety.POISSON_3D,
              Variety.POISSON_3D,
              Variety.JUMPS,
              Variety.STRETCHED,
              Variety.ROTATED,
              Variety.SCALE_FREE,
              Variety.ROADS,
              Variety.GRAINS,
              Variety.GRAINS,
              Variety.LAYERS,
              Variety.PORES,
              Variety.LAGRANGE,
              Variety.LAGRANGE,
              Variety.SPECTRAL,
              Variety.NEIGHBOURS));

  /** Scalar flows and directed graphs. */
  public static final MixedSystems NONSYMMETRIC =
      new MixedSystems(
          "mixed-nonsymmetric",
          List.of(
              Variety.GEOMETRIC_3D,
              Variety.WATTS_STROGATZ,
              Variety.ADVECTION_3D,
              Variety.ADVECTION_3D,
              Variety.CONVECTION,
              Variety.CONVECTION,
              Variety.EDDY,
              Variety.EDDY,
              Variety.EDDY));

  public static Optional<MixedSystems> named(String label) {
    return Stream.of(ANY, SYMMETRIC, NONSYMMETRIC)
        .filter(mix -> mix.label.equalsIgnoreCase(label))
        .findFirst();
  }

  @Override
  public Map<String, String> settings() {
    return Map.of("family", label);
  }

  @Override
  public DistributedMatrix training(int rows, RandomGenerator random) {
    return varieties.get(random.nextInt(varieties.size())).small(rows, random);
  }

  @Override
  public int validationSystems() {
    return varieties.size();
  }

  @Override
  public DistributedMatrix validation(
      Communicator comm, Workers workers, int index, int rows, RandomGenerator random) {
    return varieties.get(index).large(comm, workers, rows, random);
  }
}
