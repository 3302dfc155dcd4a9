/** Internal: the properties of a matrix, shared by the solver, the eigensolver and {@code info}. */
@NullMarked
package rapnet.analysis;

import org.jspecify.annotations.NullMarked;
