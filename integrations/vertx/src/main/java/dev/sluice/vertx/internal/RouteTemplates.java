package dev.sluice.vertx.internal;

import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the path template that a request matches. The routing context's current route will not do:
 * by the end it is a failure handler's or a sub-router's mount point.
 */
final class RouteTemplates {
  private static final int NO_MATCH = -1;

  /** Before Vert.x 4.5.25 a route does not tell its sub-router, whose requests get no template. */
  private static final boolean HAS_SUB_ROUTERS =
      Stream.of(Route.class.getMethods())
          .anyMatch(method -> method.getName().equals("getSubRouter"));

  private RouteTemplates() {}

  /** Wildcard and regex routes are passed over, since they are mostly middleware. */
  static @Nullable String find(Router router, HttpMethod method, @Nullable String path) {
    return path == null ? null : find(router, method, path, 0);
  }

  private static @Nullable String find(Router router, HttpMethod method, String path, int from) {
    for (Route route : router.getRoutes()) {
      String template = route.getPath();
      Set<HttpMethod> methods = route.methods();
      boolean applies = methods == null || methods.isEmpty() || methods.contains(method);
      int end = template != null && applies ? endOfMatch(template, path, from) : NO_MATCH;
      if (template == null || end == NO_MATCH) {
        continue;
      }
      Router inner = HAS_SUB_ROUTERS ? route.getSubRouter() : null;
      String rest = inner == null ? null : find(inner, method, path, end);
      if (rest != null) {
        return template.endsWith("/") ? template + rest.substring(1) : template + rest;
      }
      if (inner == null && route.isExactPath() && end == path.length()) {
        return template;
      }
    }
    return null;
  }

  /** Returns where the path goes on after the template's segments. */
  private static int endOfMatch(String template, String path, int from) {
    int at = afterSlashes(path, from);
    for (int start = afterSlashes(template, 0); start < template.length(); ) {
      int length = endOfSegment(template, start) - start;
      int end = endOfSegment(path, at);
      boolean matches =
          template.charAt(start) == ':'
              ? end > at
              : end - at == length && path.regionMatches(at, template, start, length);
      if (!matches) {
        return NO_MATCH;
      }
      start = afterSlashes(template, start + length);
      at = afterSlashes(path, end);
    }
    return at;
  }

  private static int endOfSegment(String text, int from) {
    int slash = text.indexOf('/', from);
    return slash < 0 ? text.length() : slash;
  }

  private static int afterSlashes(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) == '/') {
      at++;
    }
    return at;
  }
}
