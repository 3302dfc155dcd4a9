/** Internal: a Cholesky factor, for small systems that aggregation does not suit. */
@NullMarked
package rapnet.precond.direct;

import org.jspecify.annotations.NullMarked;
