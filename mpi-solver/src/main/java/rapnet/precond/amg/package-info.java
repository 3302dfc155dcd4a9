/** Internal: building a multigrid hierarchy, and cycling over it. */
@NullMarked
package rapnet.precond.amg;

import org.jspecify.annotations.NullMarked;
