/** Logging from Kotlin coroutines. */
module dev.sluice.kotlin {
  requires transitive dev.sluice;
  requires transitive kotlin.stdlib;
  requires transitive kotlinx.coroutines.core;
  requires kotlinx.coroutines.reactive;
  requires kotlinx.coroutines.reactor;

  exports dev.sluice.kotlin;
}
