/** Sends Logback's events through Sluice. */
@NullMarked
package dev.sluice.logback;

import org.jspecify.annotations.NullMarked;
