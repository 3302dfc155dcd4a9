/** Internal: the interface of all preconditioners, and what they share. */
@NullMarked
package rapnet.precond;

import org.jspecify.annotations.NullMarked;
