/** Internal: keeps names that users chose from acting as markup, formulas or terminal commands. */
@NullMarked
package rapnet.text;

import org.jspecify.annotations.NullMarked;
