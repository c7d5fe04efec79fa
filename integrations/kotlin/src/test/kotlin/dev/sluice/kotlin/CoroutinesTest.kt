package dev.sluice.kotlin

import dev.sluice.DeliveryException
import dev.sluice.LogClient
import dev.sluice.LogRecorder
import dev.sluice.context.LogContext
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows

class CoroutinesTest {
  private val recorder = LogRecorder()
  private val client =
    LogClient.builder("orders").environment(mapOf()).destination(recorder).build()
  private val log = client.logger("t")

  @AfterEach fun close() = client.close()

  @Test
  fun labels_nest_reachPlainCallsOnAnyDispatcher_andEndWithTheirBlock() {
    runBlocking {
      withLogLabels("a" to "1") {
        withLogLabels("b" to "2") { withContext(Dispatchers.IO) { log.atInfo().log("plain") } }
        log.atInfo().deliverAndAwait("of {} and {}", 1, 2)
        assertThat(currentLogContext().labels()).containsOnlyKeys("a")
      }
      log.atInfo().logInContext("outside")
    }

    assertThat(recorder.entries().map { "${it.message()} ${it.labels().keys}" })
      .containsExactly("plain [a, b]", "of 1 and 2 [a]", "outside []")
  }

  @Test
  fun explicitContext_winsOverTheCoroutines() {
    val own = LogContext.empty().withLabel("own", "1")

    runBlocking { withLogLabels("a" to "1") { log.atInfo().context(own).logInContext("m") } }

    assertThat(recorder.entries().single().labels()).containsOnlyKeys("own")
  }

  @Test
  fun deliver_throwsIfTheEntryIsLost() {
    client.close()

    assertThrows<DeliveryException> { runBlocking { log.atInfo().deliverAndAwait("late") } }
  }

  @Test
  fun operators_seeEachEnding_andLeaveTheFlowAsItIs() {
    val made = mutableListOf<Int>()
    val endless = flow { while (true) emit(made.size.also(made::add)) }
    val failing = flow<Int> { error("broken") }

    runBlocking {
      withLogLabels("a" to "1") {
        assertThat(flowOf(1, 2).logged(log.timed("whole")).toList()).containsExactly(1, 2)
        assertThat(endless.logged(log.timed("first")).first()).isZero()
        assertThrows<IllegalStateException> { failing.logged(log.timed("failing")).toList() }
      }
    }

    assertThat(made).containsExactly(0)
    assertThat(
        recorder.entries().map {
          "${it.fields()["items"]} ${it.fields()["outcome"]} ${it.labels()["a"]}"
        }
      )
      .containsExactly("2 completed 1", "1 cancelled 1", "0 error 1")
  }

  @Test
  fun operation_reachesTheEntriesUpstream() {
    runBlocking {
      flow { emit(log.atInfo().writeAndAwait("inside")) }.logged(log.operation("export")).toList()
    }

    assertThat(recorder.entries().map { it.operation()?.id() }.distinct())
      .singleElement()
      .isNotNull()
    assertThat(recorder.entries()).hasSize(3)
  }
}
