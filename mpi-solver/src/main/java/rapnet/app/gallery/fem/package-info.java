/** Internal: linear finite element systems, on grids and on Gmsh's tetrahedral meshes. */
@NullMarked
package rapnet.app.gallery.fem;

import org.jspecify.annotations.NullMarked;
