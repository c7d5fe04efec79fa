package dev.sluice.mvc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.EntryView;
import dev.sluice.LogRecorder;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;

@WebMvcTest
@DirtiesContext
@Import(LogRecorder.class)
class SliceTest {
  @Test
  void slice_hasAClient_andARecorderIfItAsks(
      @Autowired MockMvc mvc, @Autowired LogRecorder recorder) throws Exception {
    recorder.clear();

    mvc.perform(MockMvcRequestBuilders.get("/orders/7"));

    assertThat(recorder.entries())
        .extracting(EntryView::message)
        .containsExactly("bridged 7", "own 7", "GET /orders/7 200");
  }
}
