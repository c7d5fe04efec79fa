/** The spool's files. Everything here blocks. Not public API. */
@NullMarked
package dev.sluice.internal.segment;

import org.jspecify.annotations.NullMarked;
