/** The folder of a release, as {@code Release.folder()} shows it to programs. */
@NullMarked
package org.skylike.pipeline.output;

import org.jspecify.annotations.NullMarked;
