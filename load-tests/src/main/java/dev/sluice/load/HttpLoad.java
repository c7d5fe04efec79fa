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
        String figure = stack + ", requests";
        results.add(figure, Unit.RATE, sluice.rate(), "logging off", off.rate());
        results.add(figure, Unit.RATE, sluice.rate(), Side.GOOGLE, google.rate());
      }
    }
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
