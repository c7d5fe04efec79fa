/** Joins the encoder and a link into a transport. Not public API. */
@NullMarked
package dev.sluice.otlp.internal;

import org.jspecify.annotations.NullMarked;
