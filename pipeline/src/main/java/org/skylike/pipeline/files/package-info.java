/** Files and folders on any of Beam's file systems, each file written whole or not at all. */
@NullMarked
package org.skylike.pipeline.files;

import org.jspecify.annotations.NullMarked;
