/** Internal: self-supervised training of a model through a differentiable cycle. */
@NullMarked
package rapnet.app.train;

import org.jspecify.annotations.NullMarked;
