/** Decides which calls become entries. Not public API. */
@NullMarked
package dev.sluice.internal.level;

import org.jspecify.annotations.NullMarked;
