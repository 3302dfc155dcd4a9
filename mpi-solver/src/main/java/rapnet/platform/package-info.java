/** Internal: the ranks, the threads and the back end that a solver runs on. */
@NullMarked
package rapnet.platform;

import org.jspecify.annotations.NullMarked;
