/** Reads the files of a run into a problem, and checks it before a fit starts. */
@NullMarked
package org.skylike.pipeline.load;

import org.jspecify.annotations.NullMarked;
