/**
 * All that an integration may use: requests, lines of other frameworks, and a view of the client.
 * Not public API.
 */
@NullMarked
package dev.sluice.internal.adapter;

import org.jspecify.annotations.NullMarked;
