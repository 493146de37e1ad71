/** The isotropic part of the covariance, Y S Yᵀ: from a model to modes and to pixels. */
@NullMarked
package org.skylike.core.signal;

import org.jspecify.annotations.NullMarked;
