/** The client, its loggers and their settings. Start at {@link dev.sluice.LogClient}. */
@NullMarked
package dev.sluice;

import org.jspecify.annotations.NullMarked;
