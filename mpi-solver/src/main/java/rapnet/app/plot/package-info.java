/** Internal: charts in SVG. Drawing them needs no fonts and no display. */
@NullMarked
package rapnet.app.plot;

import org.jspecify.annotations.NullMarked;
