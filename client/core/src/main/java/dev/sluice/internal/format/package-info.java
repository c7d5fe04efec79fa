/** The line formats. Not public API. */
@NullMarked
package dev.sluice.internal.format;

import org.jspecify.annotations.NullMarked;
