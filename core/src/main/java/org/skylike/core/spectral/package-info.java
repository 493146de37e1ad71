/** How emission depends on frequency, and how a channel sees it. */
@NullMarked
package org.skylike.core.spectral;

import org.jspecify.annotations.NullMarked;
