/** Seeded random streams. */
@NullMarked
package org.skylike.core.random;

import org.jspecify.annotations.NullMarked;
