package dev.sluice.internal.mapper;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.value.JsonReader;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.SnapshotBuilder;
import dev.sluice.internal.value.Values;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.Base64Variant;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.TreeNode;
import tools.jackson.core.io.CharacterEscapes;
import tools.jackson.core.io.IOContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonGeneratorBase;

/** Lets Jackson 3 write straight into a {@link SnapshotBuilder}, with no JSON text between. */
final class Jackson3Generator extends JsonGeneratorBase {
  /** Only its constraints are ever read. */
  private static final IOContext NO_IO =
      ((JsonGeneratorBase)
              new JsonFactory().createGenerator(ObjectWriteContext.empty(), Writer.nullWriter()))
          .ioContext();

  private final SnapshotBuilder out;

  Jackson3Generator(ObjectWriteContext owner, SnapshotBuilder out) {
    super(owner, NO_IO, 0, 0, null, null, null, 0);
    this.out = out;
  }

  static SnapshotBuilder builderOf(JsonGenerator generator) {
    return ((Jackson3Generator) generator).out;
  }

  @Override
  public JsonGenerator writeStartObject() {
    out.startStruct(null);
    return this;
  }

  @Override
  public JsonGenerator writeStartObject(Object source) {
    out.startStruct(source);
    return this;
  }

  @Override
  public JsonGenerator writeEndObject() {
    out.end();
    return this;
  }

  @Override
  public JsonGenerator writeStartArray() {
    out.startItems(null);
    return this;
  }

  @Override
  public JsonGenerator writeStartArray(Object source) {
    out.startItems(source);
    return this;
  }

  @Override
  public JsonGenerator writeEndArray() {
    out.end();
    return this;
  }

  @Override
  public JsonGenerator writeName(String name) {
    out.name(name);
    return this;
  }

  @Override
  public JsonGenerator writeString(@Nullable String text) {
    out.scalar(text == null ? Values.Null.VALUE : text);
    return this;
  }

  @Override
  public JsonGenerator writeString(char[] text, int offset, int length) {
    return writeString(new String(text, offset, Math.min(length, Limits.ENTRY_BYTES + 1)));
  }

  @Override
  public JsonGenerator writeUTF8String(byte[] text, int offset, int length) {
    return writeString(new String(text, offset, Math.min(length, Limits.ENTRY_BYTES + 1), UTF_8));
  }

  @Override
  public JsonGenerator writeRawUTF8String(byte[] text, int offset, int length) {
    return writeUTF8String(text, offset, length);
  }

  @Override
  public JsonGenerator writeRawValue(String text) {
    out.guard(null, () -> JsonReader.walk(text, out));
    return this;
  }

  @Override
  public JsonGenerator writeRaw(String text) {
    return writeString(text);
  }

  @Override
  public JsonGenerator writeRaw(String text, int offset, int length) {
    return writeString(text.substring(offset, offset + length));
  }

  @Override
  public JsonGenerator writeRaw(char[] text, int offset, int length) {
    return writeString(text, offset, length);
  }

  @Override
  public JsonGenerator writeRaw(char character) {
    return writeString(String.valueOf(character));
  }

  @Override
  public JsonGenerator writeBinary(Base64Variant variant, byte[] bytes, int offset, int length) {
    out.binary(bytes, offset, length);
    return this;
  }

  @Override
  public JsonGenerator writeNumber(short number) {
    out.number(number);
    return this;
  }

  @Override
  public JsonGenerator writeNumber(int number) {
    out.number(number);
    return this;
  }

  @Override
  public JsonGenerator writeNumber(long number) {
    out.number(number);
    return this;
  }

  @Override
  public JsonGenerator writeNumber(float number) {
    out.number(number);
    return this;
  }

  @Override
  public JsonGenerator writeNumber(double number) {
    out.number(number);
    return this;
  }

  @Override
  public JsonGenerator writeNumber(BigInteger number) {
    out.number(number);
    return this;
  }

  @Override
  public JsonGenerator writeNumber(BigDecimal number) {
    out.number(number);
    return this;
  }

  @Override
  public JsonGenerator writeNumber(String number) {
    out.number(number);
    return this;
  }

  @Override
  public JsonGenerator writeBoolean(boolean value) {
    out.scalar(value);
    return this;
  }

  @Override
  public JsonGenerator writeNull() {
    out.scalar(Values.Null.VALUE);
    return this;
  }

  @Override
  public JsonGenerator writePOJO(@Nullable Object value) {
    out.guard(null, () -> out.value(value));
    return this;
  }

  @Override
  public JsonGenerator writeTree(@Nullable TreeNode tree) {
    return writePOJO(tree);
  }

  @Override
  public JsonGenerator setCharacterEscapes(CharacterEscapes escapes) {
    return this;
  }

  @Override
  public Object streamWriteOutputTarget() {
    return out;
  }

  @Override
  public int streamWriteOutputBuffered() {
    return 0;
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}

  @Override
  protected void _closeInput() {}

  @Override
  protected void _releaseBuffers() {}

  @Override
  protected void _verifyValueWrite(String action) {}
}
