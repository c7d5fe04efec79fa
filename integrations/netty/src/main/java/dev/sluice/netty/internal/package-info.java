/** Watches responses on their way to the socket. Not public API. */
@NullMarked
package dev.sluice.netty.internal;

import org.jspecify.annotations.NullMarked;
