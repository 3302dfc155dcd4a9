/** Internal: a sparse LU factor, for matrices that no hierarchy suits. */
@NullMarked
package rapnet.precond.lu;

import org.jspecify.annotations.NullMarked;
