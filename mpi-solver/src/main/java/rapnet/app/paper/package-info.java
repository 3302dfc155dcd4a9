/** Internal: the paper's experiments, run again and set beside its figures. */
@NullMarked
package rapnet.app.paper;

import org.jspecify.annotations.NullMarked;
