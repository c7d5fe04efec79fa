package dev.sluice.internal.work.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathSetTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
          /healthz /healthz true
          /healthz /healthz/ false
          /a.b /axb false
          /** / true
          /actuator/** /actuator true
          /actuator/** /actuator/health/db true
          /actuator/** /actuators false
          /actuator/** /actuator/../admin false
          /actuator/** /actuator/%2E%2E/admin false
          /actuator/** /shop/actuator/health true
          /shop/actuator/** /shop/actuator/health true
          /actuator/** /shopping/actuator/health false
          /actuator/** /other/actuator/health false
          /tenants/*/ping /tenants/7/ping true
          /tenants/*/ping /tenants/7/8/ping false
          /tenants/{id}/ping /tenants/7/ping true
          /tenants/{id}/ping /tenants//ping false
          /tenants/{id:\\d{2}}/ping /tenants/42/ping true
          /tenants/{id:\\d{2}}/ping /tenants/ab/ping false
          /files/{*rest} /files/a/b true
          /static/*.css /static/site.css true
          /static/*.css /static/site.js false
          /**/*.ico /a/b/favicon.ico true
          """)
  void pattern_coversWhatSpringsWould_withOrWithoutTheBase(
      String pattern, String path, boolean covered) {
    assertThat(PathSet.NONE.plus("skipPaths", pattern).covers(path, "/shop")).isEqualTo(covered);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "health", "/a?b=1", "/a**", "/***", "/{id:[}"})
  void badPattern_isRefusedByName(String pattern) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PathSet.NONE.plus("skipPaths", pattern))
        .withMessageContainingAll("skipPaths", pattern);
  }
}
