/** Internal: the session behind every door. It analyses, chooses, builds, iterates and verifies. */
@NullMarked
package rapnet.solve;

import org.jspecify.annotations.NullMarked;
