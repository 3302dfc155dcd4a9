package rapnet.app.gallery;

import rapnet.comm.Communicator;
import rapnet.dist.RowLayout;
import rapnet.threads.Workers;

/**
 * The first Newton step for a heated cavity with a moving lid, in finite differences. Each node has
 * two velocities, the vorticity and the temperature, and the boundary conditions are rows too.
 */
record DrivenCavity(Box nodes) {
  static final int FIELDS = 4;

  private static final int VORTICITY = 2;
  private static final int TEMPERATURE = 3;

  /** Collective. On the nearest whole square of nodes. */
  static GeneratedSystem generate(Communicator comm, Workers workers, long wantedRows) {
    DrivenCavity cavity = new DrivenCavity(Box.cube(2, Box.sideFor(2, wantedRows / FIELDS)));
    RowLayout rows = RowLayout.even(comm, (long) FIELDS * cavity.nodes.points());
    GeneratedRows.requireRoom(Family.CAVITY, rows, GeneratedRows.bytes(rows, 8));
    return GeneratedSystem.loaded(GeneratedRows.build(workers, rows, cavity::list), cavity::load);
  }

  private void list(long row, GeneratedRows.Sink sink) {
    int node = (int) (row / FIELDS);
    int field = (int) (row % FIELDS);
    // The side walls take the corners.
    int axis = inward(node, 0) != 0 ? 0 : 1;
    int inward = inward(node, axis);
    if (inward == 0) {
      listInner(node, field, sink);
      return;
    }
    sink.add(row, 1);
    int inner = nodes.moved(node, axis, inward);
    if (field == VORTICITY) {
      // The normal derivative of the velocity along the wall.
      double factor = (2 * axis - 1) * inward / width();
      sink.add(row(inner, 1 - axis), factor);
      sink.add(row(node, 1 - axis), -factor);
    } else if (field == TEMPERATURE && axis == 1) {
      sink.add(row(inner, field), -1);
    }
  }

  private void listInner(int node, int field, GeneratedRows.Sink sink) {
    sink.add(row(node, field), 4);
    for (int face = 0; face < 4; face++) {
      int axis = face / 2;
      int step = 2 * (face % 2) - 1;
      int other = nodes.moved(node, axis, step);
      sink.add(row(other, field), -1);
      if (field == 1 - axis) {
        sink.add(row(other, VORTICITY), (1 - 2 * axis) * step * width() / 2);
      } else if (field == VORTICITY && axis == 0) {
        sink.add(row(other, TEMPERATURE), -step * width() / 2);
      }
    }
  }

  private double load(int row) {
    int node = row / FIELDS;
    int drivenField = inward(node, 1) == 0 ? VORTICITY : 0;
    boolean driven = inward(node, 0) == 0 && inward(node, 1) <= 0 && row % FIELDS == drivenField;
    return driven ? width() * width() : 0;
  }

  /** The step from a wall into the cavity, or zero off the walls of that axis. */
  private int inward(int node, int axis) {
    return nodes.moved(node, axis, -1) < 0 ? 1 : nodes.moved(node, axis, 1) < 0 ? -1 : 0;
  }

  private double width() {
    return 1.0 / (nodes.side()[0] - 1);
  }

  private static long row(int node, int field) {
    return (long) FIELDS * node + field;
  }
}
