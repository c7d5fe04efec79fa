/** Reads and checks settings. Not public API. */
@NullMarked
package dev.sluice.internal.config;

import org.jspecify.annotations.NullMarked;
