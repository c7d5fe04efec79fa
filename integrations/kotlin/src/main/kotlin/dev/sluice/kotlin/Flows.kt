package dev.sluice.kotlin

import java.util.function.Function
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.catch
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOn
import org.reactivestreams.Publisher
import reactor.core.publisher.Flux
import reactor.core.publisher.FluxSink
import reactor.util.context.Context

/**
 * Applies one of a logger's operators to a flow, as in `orders.logged(log.timed("export"))`.
 *
 * The operator only gets a copy of each signal. So the flow stays on its dispatcher, is not
 * buffered, and keeps its exceptions.
 */
public fun <T : Any> Flow<T>.logged(operator: Function<Publisher<T>, Publisher<T>>): Flow<T> =
  flow {
    lateinit var signals: FluxSink<T>
    val subscription =
      Flux.create<T> { signals = it }
        .transform(operator)
        .subscribe(null, {}, null, reactorContext())
    try {
      this@logged.flowOn(elementsFor(Context.of(signals.contextView())))
        .catch { error ->
          signals.error(error)
          throw error
        }
        .collect { item ->
          signals.next(item)
          emit(item)
        }
      signals.complete()
    } finally {
      subscription.dispose()
    }
  }
