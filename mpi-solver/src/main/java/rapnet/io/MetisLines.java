package rapnet.io;

import rapnet.fault.BadInputException;

/**
 * The lines of a METIS graph: one for each vertex, blank if it has no neighbours.
 *
 * @param edges each of which is listed twice
 * @param skipped the sizes and weights of the vertex itself, which start its line
 */
record MetisLines(long vertices, long edges, int skipped, boolean weighted)
    implements RecordFormat {
  private static final int BYTES_PER_NEIGHBOUR = 24;
  private static final int MOST_VERTEX_WEIGHTS = 1000;

  /** From the header. A refusal gives the cause without the place. */
  static MetisLines of(String header) {
    FieldScanner line = Dialect.BLANKS.scan(header);
    long vertices = line.nextLong("number of vertices");
    long edges = line.nextLong("number of edges");
    long format = line.hasField() ? line.nextLong("format") : 0;
    long weights = line.hasField() ? line.nextLong("number of vertex weights") : 1;
    if (vertices < 1 || edges < 0 || edges > Long.MAX_VALUE / 4 || line.hasField()) {
      throw new BadInputException(
          "expected a METIS header, 'vertices edges [format [weights]]', not "
              + FileFaults.quote(header));
    }
    if (!Long.toString(format).matches("[01]{1,3}")
        || weights < 0
        || weights > MOST_VERTEX_WEIGHTS) {
      throw new BadInputException(
          "a METIS format has up to three digits of 0 or 1, and up to %s vertex weights"
              .formatted(MOST_VERTEX_WEIGHTS));
    }
    int skipped = (int) (format / 100 + format / 10 % 10 * Math.max(1, weights));
    return new MetisLines(vertices, edges, skipped, format % 10 == 1);
  }

  @Override
  public boolean isRecord(FieldScanner line) {
    return !line.hasComment();
  }

  @Override
  public boolean isRowByRow() {
    return true;
  }

  /** A hub may list every vertex. */
  @Override
  public int longestLine() {
    long neighbours = Math.min(Math.min(vertices, edges), 1 << 24);
    return (int)
        Math.max(
            LineReader.LARGEST_BLOCK, Long.highestOneBit(2 * BYTES_PER_NEIGHBOUR * neighbours));
  }

  @Override
  public void read(FieldScanner line, EntryList into) {
    for (int field = line.hasField() ? 0 : skipped; field < skipped; field++) {
      double _ = line.nextDouble("vertex weight");
    }
    for (long listed = 1; line.hasField(); listed++) {
      long neighbour = line.nextLong("neighbour");
      if (neighbour < 1 || neighbour > vertices) {
        String advice = neighbour == 0 ? "; METIS counts from 1" : "";
        throw new BadInputException(
            "neighbour " + neighbour + " is outside 1 to " + vertices + advice);
      }
      if (listed > 2 * edges) {
        throw new BadInputException(
            "the vertex has more neighbours than the METIS graph has edges");
      }
      into.add(0, neighbour - 1, weighted ? line.nextDouble("edge's weight") : 1);
    }
  }
}
