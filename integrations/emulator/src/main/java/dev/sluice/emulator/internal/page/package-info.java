/**
 * The page that the runnable jar serves. Its HTML, CSS and scripts are this package's resources.
 */
@NullMarked
package dev.sluice.emulator.internal.page;

import org.jspecify.annotations.NullMarked;
