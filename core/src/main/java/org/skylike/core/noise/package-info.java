/** The noise N, as a sum of terms that each give a product, a draw and entries. */
@NullMarked
package org.skylike.core.noise;

import org.jspecify.annotations.NullMarked;
