package dev.sluice.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.protobuf.ListValue;
import com.google.protobuf.NullValue;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.Value;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ValueReaderTest {
  @Test
  void snapshotThatLostMembers_saysSo_atEachLevel() {
    Object wide = IntStream.range(0, 20_000).boxed().collect(Collectors.toMap(i -> i, i -> i));

    assertThat(Values.isCut(ValueReader.PLAIN.snapshotOf(List.of(wide)))).isTrue();
    assertThat(
            Values.isCut(ValueReader.PLAIN.snapshotOf(Map.of("a", Collections.nCopies(20_000, 1)))))
        .isTrue();
  }

  @Test
  void textThatLooksLikeTheMark_isNoCut() {
    assertThat(Values.isCut(ValueReader.PLAIN.snapshotOf(Map.of("a", List.of("…[truncated]")))))
        .isFalse();
  }

  @Test
  void protobufWithSharedSubtrees_costsTheLimitAndNotTheirExpansion() {
    Value tree = Value.newBuilder().setNullValue(NullValue.NULL_VALUE).build();
    for (int i = 0; i < 10; i++) {
      ListValue level = ListValue.newBuilder().addAllValues(Collections.nCopies(100, tree)).build();
      tree = Value.newBuilder().setListValue(level).build();
    }

    assertThat(JsonValues.asJson(ValueReader.PLAIN.snapshotOf(tree)))
        .startsWith("[".repeat(10) + "null,null")
        .contains(Text.CUT)
        .hasSizeLessThan(Limits.ENTRY_BYTES);
  }

  @Test
  void protobufOfUnknownType_endsAtTheDepthLimit() {
    ByteString bytes = ByteString.copyFrom(new byte[] {8, 1});
    for (int i = 0; i < 5000; i++) {
      UnknownFieldSet.Field field =
          UnknownFieldSet.Field.newBuilder().addLengthDelimited(bytes).build();
      bytes = UnknownFieldSet.newBuilder().addField(1, field).build().toByteString();
    }
    Any any = Any.newBuilder().setTypeUrl("x/no.Such").setValue(bytes).build();

    assertThat(JsonValues.asJson(ValueReader.PLAIN.snapshotOf(any)))
        .endsWith("{\"1\":\"[too deep]\"" + "}".repeat(Limits.DEPTH));
  }
}
