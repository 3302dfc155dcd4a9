package rapnet.app.gallery.fem;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import rapnet.fault.BadInputException;
import rapnet.sparse.Buckets;

/** Tetrahedra as a file lists them: nodes go by tags, which may have gaps and come in any order. */
record TaggedMesh(Path file, long[] nodeTags, double[] coordinates, long[] cornerTags) {
  // A volume this small beside the cube of the longest edge is rounding error.
  private static final double FLAT = 1e-16;

  /** Numbers the nodes by ascending tag, and leaves out those that no tetrahedron uses. */
  Mesh toMesh() {
    if (cornerTags.length == 0) {
      throw fault(
          "it has no tetrahedra; mesh the volume (gmsh -3), and give it a physical group if other parts have one");
    }
    long[] sorted = sortedTags();
    int[] cellNodes = new int[cornerTags.length];
    Arrays.setAll(cellNodes, at -> placeOf(cornerTags[at], sorted));
    int[] used = new int[sorted.length];
    for (int place : cellNodes) {
      used[place] = 1;
    }
    int[] number = new int[sorted.length + 1];
    Arrays.setAll(number, place -> place == 0 ? 0 : number[place - 1] + used[place - 1]);
    double[] kept = new double[3 * number[sorted.length]];
    for (int listed = 0; listed < nodeTags.length; listed++) {
      int place = placeOf(nodeTags[listed], sorted);
      System.arraycopy(coordinates, 3 * listed, kept, 3 * number[place], 3 * used[place]);
    }
    Arrays.setAll(cellNodes, at -> number[cellNodes[at]]);
    requireVolumes(new Mesh(4, kept, cellNodes, new boolean[0]));
    return Mesh.of(4, kept, withoutRepeats(cellNodes));
  }

  private long[] sortedTags() {
    long[] sorted = nodeTags.clone();
    Arrays.sort(sorted);
    for (int place = 1; place < sorted.length; place++) {
      if (sorted[place] == sorted[place - 1]) {
        throw fault("node " + sorted[place] + " is listed twice");
      }
    }
    return sorted;
  }

  private int placeOf(long tag, long[] sorted) {
    if (tag >= 1 && tag <= sorted.length && sorted[(int) tag - 1] == tag) {
      return (int) tag - 1;
    }
    int place = Arrays.binarySearch(sorted, tag);
    if (place < 0) {
      throw fault("a tetrahedron uses node " + tag + ", which is not listed");
    }
    return place;
  }

  private void requireVolumes(Mesh mesh) {
    for (int index = 0; index < mesh.cells(); index++) {
      Cell cell = Cell.of(mesh, index);
      double edge = cell.longestEdge();
      if (!(cell.measure() > FLAT * edge * edge * edge)) {
        long[] tags = Arrays.copyOfRange(cornerTags, 4 * index, 4 * index + 4);
        throw fault("the tetrahedron of nodes " + Arrays.toString(tags) + " has no volume");
      }
    }
  }

  /** MSH 2.2 lists an element once for each physical group that it belongs to. */
  private static int[] withoutRepeats(int[] cellNodes) {
    int cells = cellNodes.length / 4;
    long[] print = new long[cells];
    Arrays.setAll(print, cell -> Faces.fingerprint(cellNodes, 4 * cell, 4));
    int[] key = new int[cells];
    Arrays.setAll(key, cell -> Math.floorMod(print[cell], cells));
    Buckets alike = Buckets.of(key, cells);
    return IntStream.range(0, cells)
        .filter(
            cell -> {
              int slot = alike.start()[key[cell]];
              while (print[alike.item()[slot]] != print[cell]) {
                slot++;
              }
              return alike.item()[slot] == cell;
            })
        .flatMap(cell -> Arrays.stream(cellNodes, 4 * cell, 4 * cell + 4))
        .toArray();
  }

  private BadInputException fault(String cause) {
    return new BadInputException(file + ": " + cause);
  }
}
