package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Sendable;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.Transport;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/** Entries that were read back, from records that follow one another and have the same header. */
record Chunk(SpoolCodec codec, ByteBuffer header, List<Chunk.Item> items, long bytes)
    implements Sendable<Chunk> {
  /** One entry, and its place in its record. */
  record Item(SpoolRecord record, int index, ByteBuffer encoded) {}

  static Chunk of(SpoolCodec codec, ByteBuffer header, List<Item> items) {
    return new Chunk(
        codec,
        header,
        List.copyOf(items),
        items.stream().mapToLong(item -> item.encoded.remaining()).sum());
  }

  @Override
  public int size() {
    return items.size();
  }

  /** That of its first record, whose other entries are not in the backlog meanwhile. */
  @Override
  public long firstPosition() {
    return items.get(0).record.firstPosition;
  }

  @Override
  public int bytesOf(int index) {
    return items.get(index).encoded.remaining();
  }

  @Override
  public Chunk part(int from, int to) {
    return of(codec, header, items.subList(from, to));
  }

  /** A record that the destination rejects must not take its neighbours with it. */
  @Override
  public int middle() {
    int[] starts =
        IntStream.range(1, size())
            .filter(i -> !items.get(i).record.equals(items.get(i - 1).record))
            .toArray();
    return starts.length == 0 ? 0 : starts[starts.length / 2];
  }

  @Override
  public Attempt sendOn(Transport transport) {
    return codec.send(
        new SpoolCodec.Request(header, items.stream().map(item -> item.encoded).toList()),
        items.get(0).record.retry.denied);
  }
}
