/**
 * Keeps batches on disk until they are settled. The writer thread owns all state here, and gives
 * each piece of blocking work to another thread as a task. Not public API.
 */
@NullMarked
package dev.sluice.internal.delivery.spool;

import org.jspecify.annotations.NullMarked;
