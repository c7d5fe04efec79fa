/** A local Cloud Logging endpoint, for demos and tests. */
@NullMarked
package dev.sluice.emulator;

import org.jspecify.annotations.NullMarked;
