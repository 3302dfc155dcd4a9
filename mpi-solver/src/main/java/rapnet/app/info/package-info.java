/** Internal: describes a matrix and its likely problems, alike on any number of ranks. */
@NullMarked
package rapnet.app.info;

import org.jspecify.annotations.NullMarked;
