/** Sends Log4j 2's events through Sluice. */
@NullMarked
package dev.sluice.log4j2;

import org.jspecify.annotations.NullMarked;
