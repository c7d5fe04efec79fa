/** What a request's log entries have in common, and how it travels in a Reactor {@code Context}. */
@NullMarked
package dev.sluice.context;

import org.jspecify.annotations.NullMarked;
