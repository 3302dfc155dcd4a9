package rapnet.app.gallery.fem;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.comm.SingleProcess;
import rapnet.comm.Together;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;
import rapnet.fault.HeapLimit;
import rapnet.threads.Workers;

/**
 * The paper's anisotropic diffusion and advection-diffusion systems. Every node has a row, and a
 * Dirichlet node's row and column are the identity's, as the paper's counts of nonzeros imply.
 */
public final class FemProblems {
  /** Coarser meshes of the cut-out domains have next to no inner nodes. */
  public static final long FEWEST_ROWS = 500;

  /** Every rank holds the whole mesh, in arrays. */
  public static final long MOST_ROWS = 50_000_000;

  private static final int BYTES_TO_READ_A_NODE = 400;
  private static final int POOL_DOMAINS = 12;
  // Far from any seed that someone would type, so that training does not follow evaluation.
  private static final long POOL_SEED = 0x5DEECE66D1234567L;
  private static final Map<PoolEntry, Mesh> POOL = new ConcurrentHashMap<>();

  private record PoolEntry(int domain, long nodes) {}

  private FemProblems() {}

  /**
   * On one rank: the smallest square grid of so many rows, with Neumann conditions. The rows sum to
   * zero.
   */
  public static DistributedMatrix anisotropicGrid(int rows, RandomGenerator random) {
    Mesh mesh = grid(rows);
    return onOneRank(
        new Discretisation(
            mesh, Equation.ANISOTROPIC, turningField(8.0 / 9, random), new boolean[mesh.nodes()]));
  }

  /** On one rank: the smallest square grid of so many rows, with Dirichlet conditions. */
  public static DistributedMatrix advectionGrid(int rows, RandomGenerator random) {
    Mesh mesh = grid(rows);
    return onOneRank(
        new Discretisation(
            mesh, Equation.ADVECTION, turningField(1.0 / 6, random), mesh.onBoundary()));
  }

  /** On one rank: one of a few 3D meshes, turned at random, of the nearest power of two rows. */
  public static DistributedMatrix anisotropicSmall(int rows, RandomGenerator random) {
    return onOneRank(Discretisation.inCube(fromPool(rows, random), Equation.ANISOTROPIC));
  }

  /** As {@link #anisotropicSmall}, on the same meshes. */
  public static DistributedMatrix advectionSmall(int rows, RandomGenerator random) {
    return onOneRank(Discretisation.inCube(fromPool(rows, random), Equation.ADVECTION));
  }

  /** Collective. On the cut-out domain that the seed picks, with about so many rows. */
  public static DistributedMatrix anisotropic(
      Communicator comm, Workers workers, long rows, long seed) {
    Mesh mesh = generated(comm, MeshCache.usual(), rows, seed);
    return Discretisation.inCube(mesh, Equation.ANISOTROPIC).assemble(comm, workers);
  }

  /** Collective. As {@link #anisotropic}, on the same mesh. */
  public static DistributedMatrix advection(
      Communicator comm, Workers workers, long rows, long seed) {
    Mesh mesh = generated(comm, MeshCache.usual(), rows, seed);
    return Discretisation.inCube(mesh, Equation.ADVECTION).assemble(comm, workers);
  }

  /** Collective. The family with this label, in any letter case, on the mesh in a Gmsh file. */
  public static DistributedMatrix onMesh(
      Communicator comm, Workers workers, String family, Path file) {
    Equation equation =
        switch (family.strip().toLowerCase(Locale.ROOT)) {
          case "anisotropic3d" -> Equation.ANISOTROPIC;
          case "advection3d" -> Equation.ADVECTION;
          default ->
              throw new BadInputException(
                  "a mesh takes the problem anisotropic3d or advection3d, without ROWS, not '%s'"
                      .formatted(family));
        };
    Mesh mesh = Together.get(comm, () -> MshReader.read(file));
    requireSame(comm, mesh, file.toString());
    return Discretisation.inCube(mesh, equation).assemble(comm, workers);
  }

  /** Collective. Rank 0 goes first, so that ranks which share its cache need not run Gmsh. */
  static Mesh generated(Communicator comm, MeshCache cache, long rows, long seed) {
    if (rows < FEWEST_ROWS || rows > MOST_ROWS) {
      throw new BadInputException(
          "a 3D mesh takes from " + FEWEST_ROWS + " to " + MOST_ROWS + " rows, not " + rows);
    }
    Together.run(
        comm,
        () ->
            HeapLimit.require(
                (double) rows * BYTES_TO_READ_A_NODE, "a mesh of " + rows + " nodes"));
    Domain domain = Domain.of(seed);
    Optional<Mesh> first =
        Together.get(
            comm,
            () -> comm.rank() == 0 ? Optional.of(cache.mesh(domain, rows)) : Optional.empty());
    Mesh mesh = Together.get(comm, () -> first.orElseGet(() -> cache.mesh(domain, rows)));
    requireSame(comm, mesh, cache.directory().toString());
    return mesh;
  }

  private static void requireSame(Communicator comm, Mesh mesh, String place) {
    long hash = 31L * Arrays.hashCode(mesh.coordinates()) + Arrays.hashCode(mesh.cellNodes());
    if (comm.any(comm.reduce(hash, Reduction.MAX) != hash)) {
      throw new EnvironmentException(place + " holds different meshes for different ranks");
    }
  }

  private static Mesh grid(int rows) {
    return Mesh.square(Math.max(3, (int) Math.ceil(Math.sqrt(rows))));
  }

  /** Unit vectors whose angle changes by up to so many half turns from bottom to top. */
  private static UnaryOperator<Vector3> turningField(double mostTurn, RandomGenerator random) {
    double bottom = random.nextDouble(2);
    double turn = random.nextDouble(-mostTurn, mostTurn);
    return point -> {
      double angle = (bottom + turn * point.y()) * Math.PI;
      return new Vector3(StrictMath.cos(angle), StrictMath.sin(angle), 0);
    };
  }

  private static Mesh fromPool(int rows, RandomGenerator random) {
    long nodes = Long.highestOneBit((long) (Math.max(rows, FEWEST_ROWS) * Math.sqrt(2)));
    return POOL.computeIfAbsent(
            new PoolEntry(random.nextInt(POOL_DOMAINS), nodes),
            entry -> MeshCache.usual().mesh(Domain.of(POOL_SEED + entry.domain()), entry.nodes()))
        .turned(random);
  }

  private static DistributedMatrix onOneRank(Discretisation system) {
    return system.assemble(new SingleProcess(), Workers.SERIAL);
  }
}
