package dev.sluice.vertx.internal;

import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the path template that a request matches. The routing context's current route will not do:
 * by the end it is a failure handler's or a sub-router's mount point.
 */
final class RouteTemplates {
  private RouteTemplates() {}

  /** Wildcard and regex routes are passed over, since they are mostly middleware. */
  static @Nullable String find(Router router, HttpMethod method, @Nullable String path) {
    return path == null ? null : find(router, method, segments(path));
  }

  private static @Nullable String find(Router router, HttpMethod method, List<String> path) {
    for (Route route : router.getRoutes()) {
      Router inner = route.getSubRouter();
      String template = route.getPath();
      if (template == null
          || (route.methods() != null
              && !route.methods().isEmpty()
              && !route.methods().contains(method))) {
        continue;
      }
      List<String> wanted = segments(template);
      if (!startsWith(path, wanted)) {
        continue;
      }
      String rest =
          inner == null ? null : find(inner, method, path.subList(wanted.size(), path.size()));
      if (rest != null) {
        return (wanted.isEmpty() ? "" : "/" + String.join("/", wanted)) + rest;
      }
      if (inner == null && route.isExactPath() && wanted.size() == path.size()) {
        return template;
      }
    }
    return null;
  }

  private static boolean startsWith(List<String> path, List<String> template) {
    boolean matches = template.size() <= path.size();
    for (int i = 0; matches && i < template.size(); i++) {
      matches = template.get(i).startsWith(":") || template.get(i).equals(path.get(i));
    }
    return matches;
  }

  private static List<String> segments(String path) {
    List<String> segments = new ArrayList<>();
    for (StringTokenizer parts = new StringTokenizer(path, "/"); parts.hasMoreTokens(); ) {
      segments.add(parts.nextToken());
    }
    return segments;
  }
}
