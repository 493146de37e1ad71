/** What the commands simulate, degrade and inspect do. */
@NullMarked
package org.skylike.pipeline.tools;

import org.jspecify.annotations.NullMarked;
