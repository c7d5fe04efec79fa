/** HTTP requests as units of work, and the calls that they make. */
@NullMarked
package dev.sluice.internal.work.http;

import org.jspecify.annotations.NullMarked;
