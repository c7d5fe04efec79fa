/** An OpenTelemetry collector, or any other receiver of OTLP, as a destination. */
@NullMarked
package dev.sluice.otlp;

import org.jspecify.annotations.NullMarked;
