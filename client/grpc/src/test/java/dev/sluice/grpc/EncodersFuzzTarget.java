package dev.sluice.grpc;

import java.io.IOException;
import java.util.Random;

/** Lets a fuzzer make the choices from which {@link EncodingTest} draws its entries. */
public final class EncodersFuzzTarget {
  private static final EncodingTest CHECKS = new EncodingTest();

  private EncodersFuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    CHECKS.checkWire(new Choices(input));
    CHECKS.checkLine(new Choices(input));
  }

  /** Each byte seeds one choice, so that changing it changes that choice alone. */
  private static final class Choices extends Random {
    private final byte[] input;
    private int used;

    Choices(byte[] input) {
      super(0);
      this.input = input;
    }

    @Override
    protected int next(int bits) {
      return used < input.length ? (input[used++] * 0x9E3779B9) >>> (32 - bits) : super.next(bits);
    }
  }
}
