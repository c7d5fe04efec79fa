package dev.sluice.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

class LogContextTest {
  @Test
  void from_isEmptyWhenAbsent() {
    assertThat(LogContext.from(Context.of("other", 1))).isSameAs(LogContext.empty());
  }

  @Test
  void update_buildsOnTheSubscribersContextUnderOneKey() {
    ContextView view =
        Mono.deferContextual(Mono::just)
            .contextWrite(LogContext.update(c -> c.withLabel("a", "inner").withField("n", 1)))
            .contextWrite(LogContext.update(c -> c.withLabel("a", "outer").withRequestId("r1")))
            .block();

    assertThat(view.size()).isEqualTo(1);
    assertThat(LogContext.from(view).labels()).isEqualTo(Map.of("a", "inner", "request_id", "r1"));
    assertThat(LogContext.from(view).requestId()).isEqualTo("r1");
    assertThat(LogContext.from(view).fields()).isEqualTo(Map.of("n", 1));
  }

  @Test
  void with_leavesParentAndSiblingsAlone() {
    LogContext parent = LogContext.empty().withLabel("a", "1");
    LogContext left = parent.withLabel("b", "left").withAttachment(String.class, "state");
    LogContext right = parent.withLabel("b", "right").withLabel("a", "2");

    assertThat(parent.labels()).isEqualTo(Map.of("a", "1"));
    assertThat(left.labels()).isEqualTo(Map.of("a", "1", "b", "left"));
    assertThat(right.labels()).isEqualTo(Map.of("a", "2", "b", "right"));
    assertThat(left.attachment(String.class)).isEqualTo("state");
    assertThat(parent.attachment(String.class)).isNull();
  }

  @Test
  void labels_cannotBeChanged() {
    Map<String, String> labels = LogContext.empty().withLabel("a", "1").labels();

    assertThatThrownBy(labels::clear).isInstanceOf(UnsupportedOperationException.class);
    assertThatThrownBy(() -> labels.put("b", "2"))
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Property(seed = "2", tries = 200)
  void labels_behaveLikeAnOrderedMap(@ForAll List<Byte> keys) {
    Map<String, String> expected = new LinkedHashMap<>();
    LogContext context = LogContext.empty();
    for (int i = 0; i < keys.size(); i++) {
      expected.put("k" + keys.get(i), "v" + i);
      context = context.withLabel("k" + keys.get(i), "v" + i);
    }

    assertThat(context.labels()).containsExactlyEntriesOf(expected);
  }
}
