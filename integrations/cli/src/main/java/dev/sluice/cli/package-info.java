/** The program sluice.jar. Not public API. */
@NullMarked
package dev.sluice.cli;

import org.jspecify.annotations.NullMarked;
