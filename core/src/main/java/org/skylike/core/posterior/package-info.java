/** What follows from a finished fit: its errors, its spectrum and samples of its posterior. */
@NullMarked
package org.skylike.core.posterior;

import org.jspecify.annotations.NullMarked;
