/** Internal: what a matrix is like, and what would trouble a solve. Ranks have no say in it. */
@NullMarked
package rapnet.inspect;

import org.jspecify.annotations.NullMarked;
