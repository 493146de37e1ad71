/** What was observed, and how. */
@NullMarked
package org.skylike.core.data;

import org.jspecify.annotations.NullMarked;
