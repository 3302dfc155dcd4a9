/** Internal: scaling studies, which start the solver as other jobs and tabulate their reports. */
@NullMarked
package rapnet.app.study;

import org.jspecify.annotations.NullMarked;
