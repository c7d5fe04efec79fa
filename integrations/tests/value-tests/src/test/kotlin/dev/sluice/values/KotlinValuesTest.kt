package dev.sluice.values

import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds
import org.junit.jupiter.api.Assertions.assertEquals
import org.junit.jupiter.api.Test

class KotlinValuesTest {
  @JvmInline value class UserId(val raw: String)

  @JvmInline
  value class Password(val raw: String) {
    override fun toString() = "***"
  }

  data class User(
    val id: UserId,
    val isActive: Boolean,
    val isNew: Boolean?,
    val xCoord: Int,
    val URL: String,
    internal val note: String,
  )

  data class Login(val name: String, val word: Password)

  data class Limits(
    val timeout: Duration,
    val count: UInt,
    val total: ULong,
    val small: UShort,
    val tiny: UByte,
  )

  data class Closed(private val id: Int)

  data object Empty

  class Report(val title: String, count: () -> Int) {
    val rows: Int by lazy(count)
  }

  @Test
  fun lazyValuesAndSequences_areNotRun() {
    var runs = 0
    val report = Report("sales") { ++runs }
    val value = lazy { ++runs }

    Logged.assertEverywhere(report, "{'rows':'[not loaded]','title':'sales'}")
    Logged.assertEverywhere(value, "'[not loaded]'")
    Logged.field(listOf(generateSequence { ++runs }, sequence { yield(++runs) }), null)
    assertEquals(0, runs)

    assertEquals(3, report.rows + value.value)
    Logged.assertEverywhere(report, "{'rows':1,'title':'sales'}")
    Logged.assertEverywhere(value, "2")
  }

  @Test
  fun dataClass_keepsItsNames() =
    Logged.assertEverywhere(
      User(UserId("u"), true, null, 1, "/", "n"),
      "{'URL':'/','id':'u','isActive':true,'isNew':null,'note':'n','xCoord':1}",
    )

  @Test fun valueClass_keepsItsName() = Logged.assertEverywhere(UserId("u"), "{'raw':'u'}")

  @Test
  fun valueClass_keepsItsMask() {
    Logged.assertEverywhere(Password("hunter2"), "'***'")
    Logged.assertEverywhere(Login("ann", Password("hunter2")), "{'name':'ann','word':'***'}")
  }

  @Test
  fun standardValueClasses_showTheirValue() =
    Logged.assertEverywhere(
      Limits(5.seconds, UInt.MAX_VALUE, ULong.MAX_VALUE, UShort.MAX_VALUE, UByte.MAX_VALUE),
      "{'count':4294967295,'small':65535,'timeout':'5s','tiny':255,'total':'18446744073709551615'}",
    )

  @Test
  fun classWithoutGetters_showsItsText() =
    Logged.assertEverywhere(
      listOf(Closed(1), Empty, 1 to 2),
      "['Closed(id=1)','Empty',{'first':1,'second':2}]",
    )
}
