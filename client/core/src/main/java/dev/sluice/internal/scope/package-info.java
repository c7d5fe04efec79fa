/** Where a call finds its context, and what the entries of one unit of work share. */
@NullMarked
package dev.sluice.internal.scope;

import org.jspecify.annotations.NullMarked;
