/** The results in the forms that people and their tools read. */
@NullMarked
package org.skylike.pipeline.report;

import org.jspecify.annotations.NullMarked;
