/** What a run's folder holds, whose it is, and how an interrupted fit goes on from it. */
@NullMarked
package org.skylike.pipeline.store;

import org.jspecify.annotations.NullMarked;
