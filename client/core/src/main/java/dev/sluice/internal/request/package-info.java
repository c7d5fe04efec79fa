/** Request logging as all frameworks share it. Not public API. */
@NullMarked
package dev.sluice.internal.request;

import org.jspecify.annotations.NullMarked;
