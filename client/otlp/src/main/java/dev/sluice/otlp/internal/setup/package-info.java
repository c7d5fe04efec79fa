/** Reads and checks the settings. Not public API. */
@NullMarked
package dev.sluice.otlp.internal.setup;

import org.jspecify.annotations.NullMarked;
