package rapnet.backend.cpu;

import org.jspecify.annotations.Nullable;
import rapnet.backend.Backend;
import rapnet.comm.Route;

/**
 * A rank's rows in three parts, which add up to the matrix.
 *
 * @param slices the entries in owned columns, apart from the overflow
 * @param overflow the tails of rows that are far longer than the others in their slice
 * @param remote the entries in ghost columns, which are used once the halo has arrived
 * @param shared the stored row of each value that is sent on {@code toGhosts}
 * @param entryMap is made when the values are first replaced, and kept for the next time
 */
record CpuMatrix(
    Slices slices,
    RowList overflow,
    RowList remote,
    Route toGhosts,
    int[] shared,
    @Nullable EntryMap entryMap)
    implements Backend.Matrix {}
