package dev.sluice.values;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.userdetails.User;

class LibraryTypesTest {
  private static final String TREE = "{\"a\":[1,\"x\",true,null,0.5],\"b\":{}}";
  private static final String LOGGED_TREE = TREE.replace('"', '\'');

  static Stream<Object> trees() throws IOException {
    return Stream.of(
        new com.fasterxml.jackson.databind.ObjectMapper().readTree(TREE),
        new tools.jackson.databind.json.JsonMapper().readTree(TREE),
        new io.vertx.core.json.JsonObject(TREE),
        com.google.gson.JsonParser.parseString(TREE),
        new org.json.JSONObject(TREE),
        jakarta.json.Json.createReader(new java.io.StringReader(TREE)).read(),
        net.minidev.json.JSONValue.parse(TREE),
        org.bson.Document.parse(TREE),
        org.bson.BsonDocument.parse(TREE),
        kotlinx.serialization.json.Json.Default.parseToJsonElement(TREE));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("trees")
  void jsonTree_arrivesAsItsContent(Object tree) {
    Logged.assertEverywhere(tree, LOGGED_TREE);
  }

  static Stream<Arguments> values() {
    return Stream.of(
        arguments(new io.vertx.core.json.JsonArray().add(1).add("a"), "[1,'a']"),
        arguments(new io.vertx.core.json.JsonObject(), "{}"),
        arguments(
            MultiMap.caseInsensitiveMultiMap().add("a", "1").add("b", "2").add("b", "3"),
            "{'a':'1','b':['2','3']}"),
        arguments(Buffer.buffer("[1]"), "'[1]'"),
        arguments(Buffer.buffer(new byte[] {-1, 2}), "'/wI='"),
        arguments(io.vertx.core.Future.succeededFuture(1), "'Future{result=1}'"),
        arguments(new io.netty.handler.codec.http.DefaultHttpHeaders().add("a", "1"), "{'a':'1'}"),
        arguments(new com.google.gson.JsonPrimitive("a"), "'a'"),
        arguments(new org.json.JSONArray("[1,null]"), "[1,null]"),
        arguments(
            new org.bson.types.ObjectId("507f1f77bcf86cd799439011"), "'507f1f77bcf86cd799439011'"),
        arguments(com.google.common.base.Optional.of(1), "1"),
        arguments(com.google.common.base.Optional.absent(), "null"),
        arguments(
            com.google.common.collect.ImmutableListMultimap.of("a", 1, "a", 2), "{'a':[1,2]}"),
        arguments(com.google.common.collect.Range.closedOpen(1, 2), "'[1..2)'"),
        arguments(com.google.common.collect.ImmutableTable.of("r", "c", 1), "'{r={c=1}}'"),
        arguments(
            new org.joda.time.DateTime(0, org.joda.time.DateTimeZone.UTC),
            "'1970-01-01T00:00:00.000Z'"),
        arguments(org.joda.time.Duration.standardSeconds(5), "'PT5S'"),
        arguments(
            org.threeten.extra.Interval.of(Instant.EPOCH, Instant.EPOCH),
            "'1970-01-01T00:00:00Z/1970-01-01T00:00:00Z'"),
        arguments(io.vavr.collection.List.of(1, 2), "[1,2]"),
        arguments(io.vavr.collection.HashMap.of("a", 1), "{'a':1}"),
        arguments(io.vavr.control.Option.of(1), "1"),
        arguments(io.vavr.control.Try.failure(new IOException()), "'Failure(java.io.IOException)'"),
        arguments(io.vavr.control.Either.left("no"), "'Left(no)'"),
        arguments(org.eclipse.collections.api.factory.Maps.immutable.of("a", 1), "{'a':1}"),
        arguments(
            org.eclipse.collections.impl.factory.primitive.IntLists.immutable.of(1, 2), "[1,2]"),
        arguments(it.unimi.dsi.fastutil.ints.IntList.of(1, 2), "[1,2]"),
        arguments(org.apache.commons.lang3.tuple.Pair.of("a", 1), "{'a':1}"),
        arguments(new org.apache.commons.lang3.mutable.MutableInt(3), "3"),
        arguments(
            new org.apache.commons.collections4.multimap.ArrayListValuedHashMap<>(Map.of("a", 1)),
            "{'a':[1]}"),
        arguments(okhttp3.HttpUrl.get("http://shop.example/a"), "'http://shop.example/a'"),
        arguments(okio.ByteString.encodeUtf8("hi"), "'[text=hi]'"),
        arguments(org.springframework.util.unit.DataSize.ofBytes(5), "'5B'"),
        arguments(java.net.URI.create("http://shop.example/"), "'http://shop.example/'"),
        arguments(Optional.of(Instant.EPOCH), "'1970-01-01T00:00:00Z'"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("values")
  void value_arrivesAsItsContentOrItsText(Object value, String expected) {
    Logged.assertEverywhere(value, expected);
  }

  @Test
  void pageOfResults_keepsItsTotal() {
    assertThat(Logged.field(new PageImpl<>(List.of("a"), PageRequest.of(0, 1), 9), null))
        .contains("'content':['a']", "'totalElements':9");
  }

  static Stream<Object> keepersOfSecrets() {
    return Stream.of(
        User.withUsername("ann").password("hunter2").build(),
        new UsernamePasswordAuthenticationToken("ann", "hunter2"),
        okhttp3.Headers.of("Authorization", "hunter2"),
        new java.net.PasswordAuthentication("ann", "hunter2".toCharArray()),
        new javax.crypto.spec.SecretKeySpec("hunter2".getBytes(UTF_8), "AES"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("keepersOfSecrets")
  void secret_thatTheLibraryHides_staysHidden(Object value) {
    assertThat(Logged.field(List.of(value, new Logged.Holder(value)), null))
        .doesNotContain("hunter2", Base64.getEncoder().encodeToString("hunter2".getBytes(UTF_8)));
  }
}
