package rapnet.app.gallery;

import static java.util.stream.Collectors.joining;
import static rapnet.app.gallery.GeneratedSystem.unloaded;

import java.util.Arrays;
import java.util.Locale;
import java.util.random.RandomGenerator;
import rapnet.app.gallery.fem.FemProblems;
import rapnet.comm.Communicator;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/** The kinds of matrix that can be generated. */
public enum Family {
  /** The Laplacian of a Delaunay triangulation of random points, with exactly the rows asked. */
  GEOMETRIC_2D("geometric2d", 4, Delaunay.MOST_POINTS),
  /** The five-point stencil on the nearest whole square. */
  POISSON_2D("poisson2d", 1, Poisson.MOST_ROWS),
  /** The seven-point stencil on the nearest whole cube. */
  POISSON_3D("poisson3d", 1, Poisson.MOST_ROWS),
  /** The Laplacian of Delaunay tetrahedra, with a random weight for each direction of an edge. */
  GEOMETRIC_3D("geometric3d", Delaunay3d.CORNERS, Delaunay3d.MOST_POINTS),
  /** The Laplacian of a ring with a few shortcuts, weighted likewise. */
  WATTS_STROGATZ("watts-strogatz", WattsStrogatz.FEWEST_NODES, WattsStrogatz.MOST_NODES),
  /** The Laplacian of a scale-free graph over 50 time steps, on the nearest multiple of 50 rows. */
  TEMPORAL_BA("temporal-ba", TemporalBarabasiAlbert.FEWEST_ROWS, TemporalBarabasiAlbert.MOST_ROWS),
  /** The Laplacian of a 2D geometric graph with five hubs. */
  SOCIAL_HUB("social-hub", SocialHub.FEWEST_NODES, SocialHub.MOST_NODES),
  /** Finite elements for anisotropic diffusion, on a mesh of about the rows asked. */
  ANISOTROPIC_3D("anisotropic3d", FemProblems.FEWEST_ROWS, FemProblems.MOST_ROWS),
  /** Finite elements for advection and diffusion, on the same meshes. */
  ADVECTION_3D("advection3d", FemProblems.FEWEST_ROWS, FemProblems.MOST_ROWS),
  /** As geometric2d, but periodic and numbered by place, so that each rank makes only its rows. */
  DELAUNAY_2D("delaunay2d", 4, Delaunay2d.MOST_ROWS),
  /** Finite volumes for separate grains that conduct a million times better, in a cube. */
  GRAINS_3D("grains3d", 1, Box.MOST_POINTS),
  /** The same in a square. */
  GRAINS_2D("grains2d", 1, Box.MOST_POINTS),
  /** Groundwater flow in four aquifers that are joined through clay. */
  AQUIFERS("aquifers", Aquifers.LAYERS, Box.MOST_POINTS),
  /** A network of pores, whose conductances span many decades. */
  PORES("pores", Pores.FEWEST_ROWS, Box.MOST_POINTS),
  /** Poisson's equation on square elements of degree 7. */
  SPECTRAL_2D("spectral2d", 1, Box.MOST_POINTS),
  /** Poisson's equation on quadratic Lagrange elements, in a perturbed mesh of a square. */
  P2_TRIANGLES("p2-triangles", 1, Box.MOST_POINTS),
  /** The same with cubic elements. */
  P3_TRIANGLES("p3-triangles", 1, Box.MOST_POINTS),
  /** As p2-triangles, in a cube. */
  P2_TETRAHEDRA("p2-tetrahedra", 1, Box.MOST_POINTS),
  /** The same with cubic elements. */
  P3_TETRAHEDRA("p3-tetrahedra", 1, Box.MOST_POINTS),
  /** The Laplacian of a nearest-neighbour graph with Gaussian weights. */
  RBF_GRAPH("rbf-graph", NeighbourGraph.NEIGHBOURS + 1, NeighbourGraph.MOST_POINTS),
  /** As aquifers, with a tighter clay, and with the fixed heads kept as rows of the identity. */
  AQUIFERS_DIRICHLET("aquifers-dirichlet", 4 * Aquifers.LAYERS, Box.MOST_POINTS),
  /** Upwind differences for transport in a closed eddy, with little diffusion. */
  RECIRCULATION("recirculation", 1, Box.MOST_POINTS),
  /** Stabilised linear elements for such an eddy. */
  SUPG_2D("supg2d", 1, Box.MOST_POINTS),
  /** A driven cavity with four fields a node. */
  CAVITY("cavity", 9 * DrivenCavity.FIELDS, Box.MOST_POINTS),
  /** The directed Laplacian of a street grid. */
  STREETS("streets", 1, Box.MOST_POINTS);

  private final String label;
  private final long fewestRows;
  private final long mostRows;

  Family(String label, long fewestRows, long mostRows) {
    this.label = label;
    this.fewestRows = fewestRows;
    this.mostRows = mostRows;
  }

  /** The family with this label, in any letter case. */
  public static Family named(String name) {
    for (Family family : values()) {
      if (family.label.equals(name.toLowerCase(Locale.ROOT))) {
        return family;
      }
    }
    throw new BadInputException(
        "unknown family '%s'; choose from %s"
            .formatted(name, Arrays.stream(values()).map(Family::label).collect(joining(", "))));
  }

  /** The name that users type. */
  public String label() {
    return label;
  }

  /** The unknowns of a node. */
  public int blockSize() {
    return this == CAVITY ? DrivenCavity.FIELDS : 1;
  }

  /** Collective. The matrix depends on the family, rows and seed, never on ranks or threads. */
  public DistributedMatrix generate(Communicator comm, Workers workers, long rows, long seed) {
    return system(comm, workers, rows, seed).matrix();
  }

  /** Collective. That matrix, with the family's own load if it has one. */
  public GeneratedSystem system(Communicator comm, Workers workers, long rows, long seed) {
    checkRows(rows);
    return switch (this) {
      case GEOMETRIC_2D -> unloaded(Geometric2d.generate(comm, workers, (int) rows, seed));
      case POISSON_2D -> unloaded(Poisson.generate(comm, workers, 2, rows));
      case POISSON_3D -> unloaded(Poisson.generate(comm, workers, 3, rows));
      case GEOMETRIC_3D -> unloaded(Geometric3d.generate(comm, workers, (int) rows, seed));
      case WATTS_STROGATZ -> unloaded(WattsStrogatz.generate(comm, workers, (int) rows, seed));
      case TEMPORAL_BA -> unloaded(TemporalBarabasiAlbert.generate(comm, workers, rows, seed));
      case SOCIAL_HUB -> unloaded(SocialHub.generate(comm, workers, (int) rows, seed));
      case ANISOTROPIC_3D -> unloaded(FemProblems.anisotropic(comm, workers, rows, seed));
      case ADVECTION_3D -> unloaded(FemProblems.advection(comm, workers, rows, seed));
      case DELAUNAY_2D -> unloaded(Delaunay2d.generate(comm, workers, rows, seed));
      case GRAINS_3D -> Grains.generate(comm, workers, 3, rows, Grains.CONTRAST, seed);
      case GRAINS_2D -> Grains.generate(comm, workers, 2, rows, Grains.CONTRAST, seed);
      case AQUIFERS -> Aquifers.generate(comm, workers, rows, Aquifers.CLAY, seed);
      case PORES -> Pores.generate(comm, workers, rows, Pores.SPREAD, seed);
      case SPECTRAL_2D -> SpectralElements.generate(comm, workers, rows);
      case P2_TRIANGLES ->
          LagrangeElements.generate(comm, workers, this, new LagrangeBasis(2, 2), rows, seed);
      case P3_TRIANGLES ->
          LagrangeElements.generate(comm, workers, this, new LagrangeBasis(2, 3), rows, seed);
      case P2_TETRAHEDRA ->
          LagrangeElements.generate(comm, workers, this, new LagrangeBasis(3, 2), rows, seed);
      case P3_TETRAHEDRA ->
          LagrangeElements.generate(comm, workers, this, new LagrangeBasis(3, 3), rows, seed);
      case RBF_GRAPH -> NeighbourGraph.generate(comm, workers, (int) rows, seed);
      case AQUIFERS_DIRICHLET -> Aquifers.withDirichletRows(comm, workers, rows, seed);
      case RECIRCULATION -> Eddy.of(rows, Eddy.UPWIND_DIFFUSION, seed).upwind(comm, workers);
      case SUPG_2D -> Eddy.of(rows, Eddy.SUPG_DIFFUSION, seed).supg(comm, workers);
      case CAVITY -> DrivenCavity.generate(comm, workers, rows);
      case STREETS -> unloaded(Streets.generate(comm, workers, rows, seed));
    };
  }

  /**
   * A one-rank system to train on, drawn as in the paper. It depends on the rows and the random
   * numbers only. Safe to call from several threads.
   */
  public DistributedMatrix trainingSystem(int rows, RandomGenerator random) {
    checkRows(rows);
    return switch (this) {
      case WATTS_STROGATZ -> PatchPool.WATTS_STROGATZ.sample(rows, random);
      case TEMPORAL_BA -> PatchPool.TEMPORAL_BA.sample(rows, random);
      case ANISOTROPIC_3D -> FemProblems.anisotropicGrid(rows, random);
      case ADVECTION_3D -> FemProblems.advectionGrid(rows, random);
      default -> generate(new SingleProcess(), Workers.SERIAL, rows, random.nextLong());
    };
  }

  long fewestRows() {
    return fewestRows;
  }

  /** A small one-rank member of the family itself, in little time. Not collective. */
  public DistributedMatrix smallSystem(int rows, RandomGenerator random) {
    checkRows(rows);
    return switch (this) {
      case TEMPORAL_BA -> TemporalBarabasiAlbert.small(rows, random);
      case ANISOTROPIC_3D -> FemProblems.anisotropicSmall(rows, random);
      case ADVECTION_3D -> FemProblems.advectionSmall(rows, random);
      default -> generate(new SingleProcess(), Workers.SERIAL, rows, random.nextLong());
    };
  }

  void checkRows(long rows) {
    if (rows < fewestRows || rows > mostRows) {
      throw rowsOutOfRange(Long.toString(rows));
    }
  }

  BadInputException rowsOutOfRange(String rows) {
    return new BadInputException(
        label + " takes from " + fewestRows + " to " + mostRows + " rows, not " + rows);
  }
}
