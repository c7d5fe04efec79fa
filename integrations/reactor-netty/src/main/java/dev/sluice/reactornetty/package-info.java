/** Request logging for Reactor Netty's server and client. */
@NullMarked
package dev.sluice.reactornetty;

import org.jspecify.annotations.NullMarked;
