package dev.sluice.load;

import dev.sluice.load.Results.Unit;
import java.util.List;

/** Each stack under as many requests as it can answer, with a healthy backend and a hung one. */
final class HttpLoad {
  private static final List<String> STACKS = List.of("Reactor Netty", "WebFlux", "Vert.x");

  private HttpLoad() {}

  static void healthy(Results results, double scale) throws Exception {
    for (String stack : STACKS) {
      try (Backend backend = new Backend();
          LoadedService off = new LoadedService(backend, stack, "off", scale);
          LoadedService sluice = new LoadedService(backend, stack, "sluice", scale);
          LoadedService google = new LoadedService(backend, stack, "google", scale)) {
        LoadedService.measureInTurns(List.of(off, sluice, google));
        compare(results, stack, sluice, off);
        results.add(stack + ", requests", Unit.RATE, sluice.rate(), Side.GOOGLE, google.rate());
      }
    }
    try (Backend backend = new Backend();
        LoadedService off = new LoadedService(backend, Service.BOOT, "off", scale);
        LoadedService sluice = new LoadedService(backend, Service.BOOT, "sluice", scale)) {
      LoadedService.measureInTurns(List.of(off, sluice));
      compare(results, "The starter", sluice, off);
    }
  }

  private static void compare(
      Results results, String stack, LoadedService sluice, LoadedService off) {
    results.add(stack + ", requests", Unit.RATE, sluice.rate(), "logging off", off.rate());
    results.add(
        stack + ", CPU for each request",
        Unit.MICROS,
        sluice.cpuMicros(),
        "logging off",
        off.cpuMicros());
    results.add(
        stack + ", entries lost while cold",
        Unit.COUNT,
        (double) sluice.lostWhileCold(),
        "logging off",
        0);
  }

  static void propagation(Results results, double scale) throws Exception {
    try (Backend backend = new Backend();
        LoadedService without = new LoadedService(backend, "WebFlux", "sluice", scale);
        LoadedService with = new LoadedService(backend, "WebFlux", "sluice-propagating", scale)) {
      LoadedService.measureInTurns(List.of(without, with));
      results.add("WebFlux, requests", Unit.RATE, with.rate(), "no propagation", without.rate());
    }
  }

  static void outage(Results results, double scale) throws Exception {
    for (String stack : STACKS) {
      try (Backend backend = new Backend();
          LoadedService service = new LoadedService(backend, stack, "sluice", scale)) {
        LoadedService.measureInTurns(List.of(service));
        backend.behave("hang");
        double first = service.callFor(10).perSecond();
        double early = service.liveMebibytes();
        double hung = (first + 2 * service.callFor(20).perSecond()) / 3;
        results.add(stack + ", requests", Unit.RATE, hung, "its healthy run", service.rate());
        results.add(
            stack + ", live heap after 30 s",
            Unit.MEBIBYTES,
            service.liveMebibytes(),
            "after 10 s",
            early);
      }
    }
  }
}
