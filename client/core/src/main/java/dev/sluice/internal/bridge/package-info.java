/** Takes in the lines of other logging frameworks. */
@NullMarked
package dev.sluice.internal.bridge;

import org.jspecify.annotations.NullMarked;
