/** Sends the records of java.util.logging through Sluice. */
@NullMarked
package dev.sluice.jul;

import org.jspecify.annotations.NullMarked;
