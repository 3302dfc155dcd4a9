/** Random numbers that depend on a seed and a global index, and so not on the ranks. Internal. */
@NullMarked
package rapnet.random;

import org.jspecify.annotations.NullMarked;
