/** The Logging query language. Not public API. */
@NullMarked
package dev.sluice.emulator.internal.query;

import org.jspecify.annotations.NullMarked;
