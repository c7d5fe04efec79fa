/** Reads beans with Jackson 2 or 3, whichever they were written for. */
@NullMarked
package dev.sluice.internal.mapper;

import org.jspecify.annotations.NullMarked;
