package org.deepopf.series.internal.loads;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneId;
import java.util.Arrays;
import org.deepopf.grid.testing.Fuzzer;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged files give a result or a one-line error that names the file, and nothing else. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LoadFileFuzzTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Title\n"
            + "time,Bus 20,30,branchesOut\n"
            + "13/04/2026 6:00 PM,1.5,\"2\",1 2\n"
            + "2026-10-25T02:30+02:00,3,4e1,\n",
        "date;time;bus;mw\n"
            + "25.10.2026;2:00;20;1,5\n"
            + "25.10.2026;2:00;30;1.234\n"
            + "26 Oct 2026;3:00;20;7\n",
        "{\"time\":\"03/04/2026\",\"busIds\":[20],\"loadMw\":[1.5],\"generatorLimits\":[{\"generator\":1,\"minMw\":0,\"maxMw\":5}]}\n"
            + "{\"time\":\"13/04/2026\"}\n"
            + "{\"time\":1776103200000,\"busIds\":[],\"loadMw\":[]}"
      })
  void loadFiles(String sample) {
    var format =
        new LoadFormat(ZoneId.of("Europe/Berlin"), null, LoadFormat.RepeatedHour.IN_ORDER, null);
    Fuzzer.fuzz(
        sample,
        input -> {
          for (LoadRow row : LoadFile.read(input, format, Fuzzer::assertClear)) {
            if (row instanceof LoadRow.Read read) {
              assertThat(Arrays.stream(read.snapshot().loadMw())).allMatch(Double::isFinite);
              assertThat(read.snapshot().loadMw()).hasSameSizeAs(read.snapshot().busIds());
            } else {
              Fuzzer.assertClear(((LoadRow.Rejected) row).reason());
            }
          }
        });
  }
}
