/** Request logging for Vert.x Web, the event bus and the web client. */
@NullMarked
package dev.sluice.vertx;

import org.jspecify.annotations.NullMarked;
