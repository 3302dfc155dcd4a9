/** Internal: the command line. */
@NullMarked
package rapnet.app.cli;

import org.jspecify.annotations.NullMarked;
