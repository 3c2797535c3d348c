package org.deepopf.lab.internal.bench;

import java.util.List;
import java.util.Locale;
import org.deepopf.engine.internal.solve.Gap;
import org.deepopf.grid.internal.text.Messages;
import org.jspecify.annotations.Nullable;

/** The result for a file. Its components are the keys of {@code bench LOADS --format json}. */
public record FeedReport(
    String gridId,
    int snapshots,
    String hardware,
    Pass inOrder,
    Pass shuffled,
    boolean costsAgree) {

  /**
   * All contenders in one order.
   *
   * @param sameTopology our times where the open branches are those of the snapshot before
   * @param afterSwitch our times for the other snapshots, or null if there are none
   * @param warmSolvers the warm solver at our gap, and then at the default gap if that is wider
   */
  public record Pass(
      double maxGap,
      Timing deepopf,
      @Nullable Timing sameTopology,
      @Nullable Timing afterSwitch,
      Timing powerFlowAndCheck,
      Census census,
      List<Baseline> warmSolvers,
      boolean costsAgree) {
    private String text(String title) {
      TimingTable table = new TimingTable();
      table.add("DeepOPF, " + name(maxGap), deepopf);
      if (afterSwitch != null) {
        table.add("  on the same topology", sameTopology);
        table.add("  first after a switch", afterSwitch);
      }
      table.add("Floor: power flow and check", powerFlowAndCheck);
      StringBuilder ratios = new StringBuilder();
      for (Baseline baseline : warmSolvers) {
        table.add("HiGHS, warm, " + name(baseline.maxGap), baseline.total);
        table.add("  its calls alone", baseline.highsCalls);
        ratios.append(
            String.format(
                Locale.ROOT,
                "Over the warm solver, %s: %.2fx (%s; restarts: %d).%n",
                name(baseline.maxGap),
                baseline.speedup,
                baseline.formulation,
                baseline.restarts));
      }
      return title + "\n\n" + table.text() + "\n" + ratios;
    }

    private static String name(double gap) {
      return gap <= Gap.EXACT ? "exact" : "gap " + gap;
    }
  }

  /**
   * The warm solver at one gap.
   *
   * @param highsCalls the part of its time that HiGHS's runs took
   * @param restarts how often it gave up, and started from nothing
   * @param speedup its mean time over ours
   */
  public record Baseline(
      double maxGap,
      String formulation,
      Timing total,
      Timing highsCalls,
      int restarts,
      double speedup) {}

  /** Returns the report for a terminal. */
  public String text() {
    return String.join(
        "\n",
        "Grid %s, on %s".formatted(Messages.printable(gridId), hardware),
        "",
        inOrder.text("In the file's order"),
        shuffled.text("Shuffled"),
        inOrder.census.text(),
        TimingTable.verdict(costsAgree));
  }
}
