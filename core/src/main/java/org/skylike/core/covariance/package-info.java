/** The covariance M: as an operator, by entries, as a dense matrix, and as drawn maps. */
@NullMarked
package org.skylike.core.covariance;

import org.jspecify.annotations.NullMarked;
