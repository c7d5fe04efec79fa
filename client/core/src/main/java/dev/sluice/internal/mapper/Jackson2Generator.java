package dev.sluice.internal.mapper;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.Base64Variant;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.ObjectCodec;
import com.fasterxml.jackson.core.base.GeneratorBase;
import dev.sluice.internal.value.JsonReader;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.SnapshotBuilder;
import dev.sluice.internal.value.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Lets Jackson 2 write straight into a {@link SnapshotBuilder}, with no JSON text between. */
final class Jackson2Generator extends GeneratorBase {
  private final SnapshotBuilder out;

  @SuppressWarnings("deprecation") // Its replacement came with Jackson 2.16.
  Jackson2Generator(ObjectCodec codec, SnapshotBuilder out) {
    super(0, codec);
    this.out = out;
  }

  static SnapshotBuilder builderOf(JsonGenerator generator) {
    return ((Jackson2Generator) generator).out;
  }

  @Override
  public void writeStartObject() {
    out.startStruct(null);
  }

  @Override
  public void writeStartObject(Object source) {
    out.startStruct(source);
  }

  @Override
  public void writeEndObject() {
    out.end();
  }

  @Override
  public void writeStartArray() {
    out.startItems(null);
  }

  @Override
  public void writeStartArray(Object source, int size) {
    out.startItems(source);
  }

  @Override
  public void writeEndArray() {
    out.end();
  }

  @Override
  public void writeFieldName(String name) {
    out.name(name);
  }

  @Override
  public void writeString(@Nullable String text) {
    out.scalar(text == null ? Values.Null.VALUE : text);
  }

  @Override
  public void writeString(char[] text, int offset, int length) {
    out.scalar(new String(text, offset, Math.min(length, Limits.ENTRY_BYTES + 1)));
  }

  @Override
  public void writeUTF8String(byte[] text, int offset, int length) {
    out.scalar(new String(text, offset, Math.min(length, Limits.ENTRY_BYTES + 1), UTF_8));
  }

  @Override
  public void writeRawUTF8String(byte[] text, int offset, int length) {
    writeUTF8String(text, offset, length);
  }

  @Override
  public void writeRawValue(String text) {
    JsonReader.walk(text, out);
  }

  @Override
  public void writeRaw(String text) {
    writeString(text);
  }

  @Override
  public void writeRaw(String text, int offset, int length) {
    writeString(text.substring(offset, offset + length));
  }

  @Override
  public void writeRaw(char[] text, int offset, int length) {
    writeString(text, offset, length);
  }

  @Override
  public void writeRaw(char character) {
    writeString(String.valueOf(character));
  }

  @Override
  public void writeBinary(Base64Variant variant, byte[] bytes, int offset, int length) {
    out.binary(bytes, offset, length);
  }

  @Override
  public void writeNumber(int number) {
    out.number(number);
  }

  @Override
  public void writeNumber(long number) {
    out.number(number);
  }

  @Override
  public void writeNumber(float number) {
    out.number(number);
  }

  @Override
  public void writeNumber(double number) {
    out.number(number);
  }

  @Override
  public void writeNumber(BigInteger number) {
    out.number(number);
  }

  @Override
  public void writeNumber(BigDecimal number) {
    out.number(number);
  }

  @Override
  public void writeNumber(String number) {
    out.number(number);
  }

  @Override
  public void writeBoolean(boolean value) {
    out.scalar(value);
  }

  @Override
  public void writeNull() {
    out.scalar(Values.Null.VALUE);
  }

  @Override
  public void flush() {}

  @Override
  protected void _releaseBuffers() {}

  @Override
  protected void _verifyValueWrite(String action) {}
}
