/** What a logger's convenience methods do. Not public API. */
@NullMarked
package dev.sluice.internal.helper;

import org.jspecify.annotations.NullMarked;
