/** Which channel, Stokes parameter and pixel each value of a run is. */
@NullMarked
package org.skylike.core.layout;

import org.jspecify.annotations.NullMarked;
