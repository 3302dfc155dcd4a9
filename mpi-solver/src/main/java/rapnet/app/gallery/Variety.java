package rapnet.app.gallery;

import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/**
 * The kinds of matrix that a general model learns from: the families, and others drawn at random.
 */
public enum Variety {
  GEOMETRIC_2D(Family.GEOMETRIC_2D),
  GEOMETRIC_3D(Family.GEOMETRIC_3D),
  WATTS_STROGATZ(Family.WATTS_STROGATZ),
  TEMPORAL_BA(Family.TEMPORAL_BA),
  SOCIAL_HUB(Family.SOCIAL_HUB),
  ANISOTROPIC_3D(Family.ANISOTROPIC_3D),
  ADVECTION_3D(Family.ADVECTION_3D),
  POISSON_2D(Family.POISSON_2D),
  POISSON_3D(Family.POISSON_3D),
  JUMPS(RandomVolumes::jumps),
  STRETCHED(RandomVolumes::stretched),
  CONVECTION(RandomVolumes::convection),
  ROTATED(RandomElements::diffusion),
  ELASTICITY(RandomElements::elasticity),
  HIGH_ORDER(RandomElements::highOrder),
  SCALE_FREE(RandomGraphs::scaleFree),
  ROADS(RandomGraphs::roads),
  GRAINS(Grains::draw),
  LAYERS(Aquifers::draw),
  PORES(Pores::draw),
  LAGRANGE(LagrangeElements::draw),
  SPECTRAL(SpectralElements::draw),
  NEIGHBOURS(NeighbourGraph::draw),
  EDDY(Eddy::draw);

  // Gmsh meshes a pool of domains for each size, which takes long beyond this one.
  private static final int MOST_POOLED_NODES = 8192;

  private final @Nullable Family family;

  @SuppressWarnings("ImmutableEnumChecker") // A method reference.
  private final BiFunction<Integer, RandomGenerator, DistributedMatrix> small;

  Variety(Family family) {
    this.family = family;
    boolean meshed = family == Family.ANISOTROPIC_3D || family == Family.ADVECTION_3D;
    int most = meshed ? MOST_POOLED_NODES : Integer.MAX_VALUE;
    small =
        (rows, random) ->
            family.smallSystem(Math.clamp(rows, (int) family.fewestRows(), most), random);
  }

  Variety(BiFunction<Integer, RandomGenerator, DistributedMatrix> small) {
    family = null;
    this.small = small;
  }

  /**
   * On one rank, of roughly so many rows. Not collective, and safe to call from several threads.
   */
  public DistributedMatrix small(int rows, RandomGenerator random) {
    return small.apply(rows, random);
  }

  /** Collective. On all ranks, or as a copy on each. */
  public DistributedMatrix large(
      Communicator comm, Workers workers, int rows, RandomGenerator random) {
    return family == null
        ? small(rows, random)
        : family.generate(comm, workers, Math.max(rows, family.fewestRows()), random.nextLong());
  }
}
