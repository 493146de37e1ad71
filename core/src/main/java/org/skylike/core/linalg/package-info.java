/** Linear algebra: batches of vectors, small matrices, and dense ones in LAPACK. */
@NullMarked
package org.skylike.core.linalg;

import org.jspecify.annotations.NullMarked;
