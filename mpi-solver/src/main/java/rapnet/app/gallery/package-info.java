/** Internal: generated matrices and random vectors, the same on any number of ranks. */
@NullMarked
package rapnet.app.gallery;

import org.jspecify.annotations.NullMarked;
