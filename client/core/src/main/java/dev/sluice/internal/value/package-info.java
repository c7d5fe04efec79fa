/** Turns the caller's objects into small immutable snapshots. Not public API. */
@NullMarked
package dev.sluice.internal.value;

import org.jspecify.annotations.NullMarked;
