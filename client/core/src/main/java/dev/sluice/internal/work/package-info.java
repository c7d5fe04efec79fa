/** A unit of work, such as a request: it begins, has a context, and ends once, with one entry. */
@NullMarked
package dev.sluice.internal.work;

import org.jspecify.annotations.NullMarked;
