/** The rounds of a fit, from its start to its posterior. */
@NullMarked
package org.skylike.core.rounds;

import org.jspecify.annotations.NullMarked;
