/** The ways to evaluate the likelihood at given points. */
@NullMarked
package org.skylike.core.likelihood;

import org.jspecify.annotations.NullMarked;
