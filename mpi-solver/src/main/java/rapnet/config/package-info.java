/** Internal: every setting, declared once for the command line, Java, C and PETSc. */
@NullMarked
package rapnet.config;

import org.jspecify.annotations.NullMarked;
