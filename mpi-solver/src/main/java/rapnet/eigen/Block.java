package rapnet.eigen;

import java.util.List;
import rapnet.backend.Vector;
import rapnet.backend.cpu.CpuStorage;

/** A multivector, stored in panels of 16 columns. The last panel is padded with zero columns. */
record Block(List<Vector> panels, int columns) {
  static int panelsFor(int columns) {
    return Math.ceilDiv(columns, Tiles.WIDTH);
  }

  static int columnsOf(List<Block> blocks) {
    return blocks.stream().mapToInt(Block::columns).sum();
  }

  /** The same storage, for another number of columns. */
  Block resized(int count) {
    return new Block(panels, count);
  }

  /** The panels in use. */
  int used() {
    return panelsFor(columns);
  }

  Vector panel(int index) {
    return panels.get(index);
  }

  double[] array(int index) {
    return CpuStorage.of(panels.get(index));
  }
}
