package rapnet.precond.amg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rapnet.analysis.Level;
import rapnet.app.gallery.Family;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.SingleProcess;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.RowLayout;
import rapnet.dist.Triplets;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** A small matrix that every rank holds whole, for oracles to read and for ranks to share out. */
public record Sample(List<Map<Integer, Double>> rows) {
  public static Sample empty(int size) {
    return new Sample(Stream.<Map<Integer, Double>>generate(TreeMap::new).limit(size).toList());
  }

  /** The Laplacian of a square grid, whose edges weigh {@code jump} inside a central patch. */
  public static Sample grid(int side, double jump) {
    Sample grid = empty(side * side);
    for (int node = 0; node < grid.size(); node++) {
      boolean inside = 3 * (node % side) / side == 1 && 3 * (node / side) / side == 1;
      if (node % side + 1 < side) {
        grid.link(node, node + 1, inside ? jump : 1);
      }
      if (node + side < grid.size()) {
        grid.link(node, node + side, inside ? jump : 1);
      }
    }
    return grid;
  }

  /** A grid held along one side, which makes it positive definite. */
  public static Sample held(int side, double jump) {
    Sample grid = grid(side, jump);
    IntStream.range(0, side).forEach(node -> grid.add(node, node, 1));
    return grid;
  }

  /** A held grid with upwind flow, and some couplings that have no mirror. */
  public static Sample flow(int side) {
    Sample grid = held(side, 1);
    Random random = new Random(side);
    for (int node = 2; node < grid.size(); node++) {
      double speed = 3 * random.nextDouble();
      grid.add(node, node, speed).add(node, node - 1 - node % 2, -speed);
    }
    return grid;
  }

  /** A grid in which every seventh row is an identity row, and keeps its column. */
  public static Sample dirichlet(int side) {
    Sample grid = grid(side, 1);
    for (int node = 0; node < grid.size(); node += 7) {
      grid.rows.get(node).clear();
      grid.add(node, node, 1);
    }
    return grid;
  }

  public static Sample geometric(int size) {
    DistributedMatrix matrix =
        Family.named("geometric2d").generate(new SingleProcess(), Workers.SERIAL, size, 1);
    return gather(matrix);
  }

  /** Grown by preferential attachment, with random weights. */
  public static Sample hubs(int size) {
    Sample graph = empty(size);
    Random random = new Random(size);
    List<Integer> ends = new ArrayList<>(List.of(0));
    for (int node = 1; node < size; node++) {
      for (int other : random.ints(2, 0, ends.size()).map(ends::get).toArray()) {
        graph.link(node, other, 1 + random.nextInt(3));
        ends.addAll(List.of(node, other));
      }
    }
    return graph;
  }

  /** Paths of that length, with randomly numbered nodes; the nodes left over have empty rows. */
  public static Sample paths(int size, int length) {
    Sample graph = empty(size);
    int[] node = shuffled(size);
    for (int i = 0; i < size - size % length; i++) {
      if (i % length > 0) {
        graph.link(node[i - 1], node[i], 1);
      }
    }
    return graph;
  }

  public static int[] shuffled(int size) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    Collections.shuffle(order, new Random(size));
    return order.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Collective. */
  public static Sample gather(DistributedMatrix matrix) {
    CsrMatrix local = matrix.local();
    Communicator comm = matrix.comm();
    long[] length =
        Gather.everywhere(
            comm, IntStream.range(0, local.rows()).mapToLong(local::rowLength).toArray());
    long[] column =
        Gather.everywhere(
            comm, Arrays.stream(local.column()).mapToLong(matrix.halo().index()::global).toArray());
    double[] value = Gather.everywhere(comm, local.value());
    Sample whole = empty(length.length);
    int entry = 0;
    for (int row = 0; row < length.length; row++) {
      for (long end = entry + length[row]; entry < end; entry++) {
        whole.add(row, (int) column[entry], value[entry]);
      }
    }
    return whole;
  }

  public int size() {
    return rows.size();
  }

  public double get(int row, int column) {
    return rows.get(row).getOrDefault(column, 0.0);
  }

  public Sample add(int row, int column, double value) {
    rows.get(row).merge(column, value, Double::sum);
    return this;
  }

  public Sample link(int one, int other, double weight) {
    return add(one, one, weight)
        .add(other, other, weight)
        .add(one, other, -weight)
        .add(other, one, -weight);
  }

  public Sample times(double factor) {
    rows.forEach(row -> row.replaceAll((_, value) -> factor * value));
    return this;
  }

  public double[] multiply(double[] x) {
    return rows.stream()
        .mapToDouble(
            row ->
                row.entrySet().stream()
                    .mapToDouble(entry -> entry.getValue() * x[entry.getKey()])
                    .sum())
        .toArray();
  }

  public double[] residual(double[] b, double[] x) {
    double[] product = multiply(x);
    return IntStream.range(0, size()).mapToDouble(row -> b[row] - product[row]).toArray();
  }

  public double relativeResidual(double[] b, double[] x) {
    return norm(residual(b, x)) / (norm(b) > 0 ? norm(b) : 1);
  }

  public double[] normal(long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, size()).mapToDouble(_ -> random.nextGaussian()).toArray();
  }

  /** Collective. The shares are uneven, and the second of three or more ranks has none. */
  public DistributedMatrix on(Communicator comm) {
    RowLayout layout =
        RowLayout.owning(
            comm, boundary(comm.rank() + 1, comm.size()) - boundary(comm.rank(), comm.size()));
    Triplets entries = new Triplets();
    for (long row : layout.ownedIndices()) {
      rows.get((int) row).forEach((column, value) -> entries.add(row, column, value));
    }
    return Assembly.fromTriplets(Workers.SERIAL, layout, layout, entries);
  }

  /** Collective. */
  public Level level(Communicator comm) {
    DistributedMatrix matrix = on(comm);
    return Level.finest(Workers.SERIAL, matrix, matrix.rows().ownedIndices());
  }

  public static double[] share(RowLayout layout, double[] whole) {
    return Arrays.copyOfRange(whole, (int) layout.first(), (int) layout.first() + layout.owned());
  }

  public static double norm(double[] vector) {
    return Arrays.stream(vector).reduce(0, Math::hypot);
  }

  private int boundary(int rank, int ranks) {
    double fraction = (rank == 1 && ranks > 2 ? 2.0 : rank) / ranks;
    return (int) (size() * Math.pow(fraction, 1.3));
  }

  /** By how much two ways to compute a residual may differ, for that solution. */
  public double rounding(double[] x) {
    return Math.ulp(1.0)
        * norm(
            rows.stream()
                .mapToDouble(
                    row ->
                        row.entrySet().stream()
                            .mapToDouble(entry -> Math.abs(entry.getValue() * x[entry.getKey()]))
                            .sum())
                .toArray());
  }
}
