/** Follows a request through its dispatches. */
@NullMarked
package dev.sluice.servlet.internal;

import org.jspecify.annotations.NullMarked;
