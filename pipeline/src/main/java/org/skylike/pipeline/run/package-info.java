/** The run file's keys, parsed and checked. None of the files that they name is read here. */
@NullMarked
package org.skylike.pipeline.run;

import org.jspecify.annotations.NullMarked;
