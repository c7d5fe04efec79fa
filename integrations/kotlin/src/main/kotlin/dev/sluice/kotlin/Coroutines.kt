package dev.sluice.kotlin

import dev.sluice.CurrentContext
import dev.sluice.EntryBuilder
import dev.sluice.context.LogContext
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.ThreadContextElement
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.reactor.ReactorContext
import kotlinx.coroutines.reactor.awaitSingleOrNull
import kotlinx.coroutines.withContext
import reactor.util.context.Context

/** Returns the coroutine's log context, or else that of the request which its thread is serving. */
public suspend fun currentLogContext(): LogContext = LogContext.from(reactorContext())

/**
 * Like `log`, in the coroutine's context. It never suspends, and drops the entry at a full queue.
 */
public suspend fun EntryBuilder.logInContext(message: String, vararg arguments: Any?) {
  CurrentContext.use(currentLogContext()).use { log(message, *arguments) }
}

/** Like `write`: at a full queue, it suspends until the entry is queued or dropped. */
public suspend fun EntryBuilder.writeAndAwait(message: String, vararg arguments: Any?) {
  write(message, *arguments).contextWrite(reactorContext()).awaitSingleOrNull()
}

/** Like `deliver`: it suspends until the entry is stored, and throws if the entry is lost. */
public suspend fun EntryBuilder.deliverAndAwait(message: String, vararg arguments: Any?) {
  deliver(message, *arguments).contextWrite(reactorContext()).awaitSingleOrNull()
}

/**
 * Runs the block with these labels on its entries. Inside it, the context also reaches a plain
 * `log` and SLF4J, on any dispatcher.
 */
public suspend fun <T> withLogLabels(
  vararg labels: Pair<String, String>,
  block: suspend CoroutineScope.() -> T,
): T {
  val outer = reactorContext()
  val labelled =
    labels.fold(LogContext.from(outer)) { all, (key, value) -> all.withLabel(key, value) }
  return withContext(elementsFor(labelled.storeIn(outer)), block)
}

/** Returns the coroutine's Reactor context, with the thread's log context if it has none. */
internal suspend fun reactorContext(): Context {
  val own = currentCoroutineContext()[ReactorContext]?.context ?: Context.empty()
  if (own.hasKey(LogContext::class.java)) {
    return own
  }
  val ofThread = CurrentContext.get()
  return if (ofThread === LogContext.empty()) own else ofThread.storeIn(own)
}

internal fun elementsFor(context: Context): CoroutineContext =
  ReactorContext(context) + OnThread(LogContext.from(context))

/** Sets the log context on each thread, for as long as the coroutine runs there. */
private class OnThread(private val logContext: LogContext) :
  AbstractCoroutineContextElement(OnThread), ThreadContextElement<CurrentContext.Scope> {
  companion object : CoroutineContext.Key<OnThread>

  override fun updateThreadContext(context: CoroutineContext) = CurrentContext.use(logContext)

  override fun restoreThreadContext(context: CoroutineContext, oldState: CurrentContext.Scope) {
    oldState.close()
  }
}
