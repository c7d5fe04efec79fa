package dev.sluice.emulator.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.RequestGroups;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EntryIndexTest {
  @Test
  void snapshots_inAnyOrder_haveTheGroupsOfTheirOwnEntries() {
    EntryIndex index = new EntryIndex(40, Long.MAX_VALUE);
    Random random = new Random(1);
    for (int id = 1; id <= 2000; id++) {
      String trace = random.nextInt(5) == 0 ? "" : "t" + random.nextInt(8);
      long time = id + random.nextInt(30);
      LogEntry.Builder entry =
          random.nextInt(3) == 0
              ? Entries.request(time, trace, 200)
              : Entries.text(time, "").setTrace(trace);
      index.add(entry.build());
      int upTo = random.nextBoolean() ? id : Math.max(0, id - random.nextInt(50));

      Snapshot snapshot = index.snapshot(upTo);

      assertThat(snapshot.newest()).isEqualTo(upTo);
      assertThat(snapshot.entries())
          .isEqualTo(index.after(0).stream().filter(stored -> stored.id() <= upTo).toList());
      assertThat(snapshot.groups())
          .containsExactlyInAnyOrderElementsOf(RequestGroups.of(snapshot.entries(), Stored::entry));
    }
  }
}
