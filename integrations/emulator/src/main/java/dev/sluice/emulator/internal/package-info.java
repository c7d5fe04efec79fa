/** The emulator's service, rules and printing. Not public API. */
@NullMarked
package dev.sluice.emulator.internal;

import org.jspecify.annotations.NullMarked;
