/** Internal: the benchmark against PETSc and hypre, run by {@code cluster-tests/peers}. */
@NullMarked
package rapnet.bench.peers;

import org.jspecify.annotations.NullMarked;
