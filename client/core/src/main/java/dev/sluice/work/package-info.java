/** Gives a message, a job or any other unit of work a context and one entry, as a request has. */
@NullMarked
package dev.sluice.work;

import org.jspecify.annotations.NullMarked;
