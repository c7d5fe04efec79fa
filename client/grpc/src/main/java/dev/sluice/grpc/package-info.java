/** The Cloud Logging API as a destination. */
@NullMarked
package dev.sluice.grpc;

import org.jspecify.annotations.NullMarked;
