package org.deepopf.series.internal.loads;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneId;
import java.util.Arrays;
import org.deepopf.grid.testing.Fuzzer;
import org.deepopf.series.internal.times.TimeFormat.RepeatedHour;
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
        "Date,HourEnding,DSTFlag,Bus 20 (MWh),Bus 30 #1\n"
            + "25.10.2026,02:00,N,1,2\n"
            + "25.10.2026,03:00,N,1,2\n"
            + "25.10.2026,03:00,Y,1,2\n",
        "Year,Month,Day,Period,bus,id,value,unit\n2026,3,29,1,20,a,1,kW\n2026,3,29,2,20,b,1,MW\n",
        "Interval End,Time Zone,20\n2026-10-25 02:00,CEST,1\n2026-10-25 02:00,CET,2\n",
        "Date,Time (CET/CEST),20\n2026-10-25,01:00-02:00,1\n2026-10-25,02:00-03:00,2\n",
        "date,bus,HE01,HE02,HE25\n2026-10-25,20,1,2,3\n2026-10-26,20,1,2,\n",
        "[{\"time\":0,\"busIds\":[20],\"loadMw\":[1.5],\"branchRatings\":[{\"branch\":1,\"normalMw\":5}]},\n"
            + "{\"time\":1}]",
        "date;time;bus;mw\n"
            + "25.10.2026;2:00;20;1,5\n"
            + "25.10.2026;2:00;30;1.234\n"
            + "26 Oct 2026;3:00;20;7\n",
        "{\"time\":\"03/04/2026\",\"busIds\":[20],\"loadMw\":[1.5],\"generatorLimits\":[{\"generator\":1,\"minMw\":0,\"maxMw\":5}]}\n"
            + "{\"time\":\"13/04/2026\"}\n"
            + "{\"time\":1776103200000,\"busIds\":[],\"loadMw\":[]}"
      })
  void loadFiles(String sample) {
    var format = Loaded.format(ZoneId.of("Europe/Berlin"), null, RepeatedHour.IN_ORDER, null);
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
