package org.deepopf.cli.internal.explain;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.deepopf.cli.internal.options.GridSource;
import org.deepopf.cli.internal.options.KafkaOptions;
import org.deepopf.cli.internal.options.LoadFileOptions;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.options.RollingOptions;
import org.deepopf.cli.internal.options.SecurityOptions;
import org.deepopf.cli.internal.options.SettingsOptions;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.grid.internal.messages.Caveats;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.TextTable;
import org.deepopf.reports.internal.results.RowAnswerer;
import org.deepopf.reports.internal.results.RowAtTime;
import org.deepopf.reports.internal.results.RowResult;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.Rolling;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.Answers;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.explain.Account;
import org.deepopf.stream.internal.explain.Explained;
import org.deepopf.stream.internal.explain.Explanation;
import org.deepopf.stream.internal.explain.PastResult;
import org.deepopf.stream.internal.explain.ResultExplainer;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.Preflight;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Says why a bus has its price, or a unit its set-point. */
@Command(
    name = "explain",
    customSynopsis = {
      "deepopf explain (--model DIR | --case CASE) [LOADS | --from-topic] [--time TIME]",
      "                       (--bus BUS | --unit UNIT) [OPTIONS]"
    },
    description = "Says why a bus has its price, or a unit its set-point.",
    footer = {
      "",
      "Examples:",
      "  deepopf explain --case grid.m loads.csv --time 2026-03-01T18:00 --bus 101",
      "  deepopf explain --model out/grid --from-topic --time 2026-03-01T18:05 --unit 7"
    })
public final class ExplainCommand implements Callable<Integer> {
  private final Terminal terminal;

  private enum Form {
    TEXT,
    JSON
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "LOADS",
      description = LoadFileOptions.LOADS + " Default: the case's own loads.")
  private @Nullable Path loads;

  @Option(
      names = "--model",
      paramLabel = "DIR",
      description = "A bundle. --max-gap is 0 by default, for prices.")
  private @Nullable Path model;

  @Option(names = "--case", paramLabel = "CASE", description = "A case (.m, .mat or .raw).")
  private @Nullable Path caseFile;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      description =
          "The start of the interval, such as 2026-03-01T18:00, in --zone unless it has an offset."
              + " A file with one time needs none.")
  private @Nullable String time;

  @Option(names = "--bus", paramLabel = "BUS", description = "A bus's number or name.")
  private @Nullable String bus;

  @Option(names = "--unit", paramLabel = "UNIT", description = "A unit's row or name.")
  private @Nullable String unit;

  @Option(names = "--format", paramLabel = "text|json", description = "Default: text.")
  private Form format = Form.TEXT;

  @Option(
      names = "--from-topic",
      description = "Explains the result that was published, under the settings in its audit.")
  private boolean fromTopic;

  @Option(
      names = "--grid-id",
      paramLabel = "ID",
      description = "The grid's id on the topics. Default: the bundle's, or the case file's name.")
  private @Nullable String gridId;

  @Option(
      names = "--follow",
      description = "Starts each snapshot from the set-points of the one before, as in dispatch.")
  private boolean follow;

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private RollingOptions rollingOptions;
  @Mixin private SettingsOptions settingsOptions;
  @Mixin private SecurityOptions securityOptions;
  @Mixin private LoadFileOptions loadOptions;
  @Mixin private KafkaOptions kafkaOptions;

  public ExplainCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    checkOptions();
    Instant at = time == null ? null : instant(time, loadOptions.zone());
    GridSource source = GridSource.of("explain", model, caseFile, securityOptions);
    Explained what =
        bus != null
            ? Explained.bus(source.grid(), bus, it -> new InputException("--bus: " + it))
            : Explained.unit(
                source.grid(),
                Objects.requireNonNull(unit),
                it -> new InputException("--unit: " + it));
    Caveats.of(source.grid(), source.security()).forEach(terminal::note);
    Explanation explanation =
        fromTopic ? ofTopic(source, Objects.requireNonNull(at), what) : ofFile(source, at, what);
    terminal.print(format == Form.JSON ? explanation.json() + "\n" : page(explanation.words()));
    return Exit.OK;
  }

  private void checkOptions() {
    if ((bus == null) == (unit == null)) {
      throw new InputException("Give either --bus BUS or --unit UNIT. See deepopf explain --help.");
    }
    if (fromTopic && (loads != null || follow || rollingOptions.given())) {
      throw new InputException(
          "--from-topic explains a result as it was published. Leave out the file of loads,"
              + " --follow, --look-ahead and --storage.");
    }
    if (fromTopic && time == null) {
      throw new InputException("--from-topic needs the result's time. Give --time.");
    }
    if (!fromTopic && (gridId != null || kafkaOptions.given())) {
      throw new InputException(
          "--grid-id and the options of Kafka choose from a topic. Add --from-topic.");
    }
    if (!fromTopic && loads == null && time != null) {
      throw new InputException("--time chooses a snapshot. Give a file of loads, or --from-topic.");
    }
    if (loads == null) {
      loadOptions.refuseWithoutFile();
    }
  }

  /** Reads --time as a file's times are read: in --zone, unless it has an offset. */
  private static Instant instant(String text, ZoneId zone) {
    Instant asUtc = OptionValues.time("--time", text);
    if (text.strip().matches("(?i).*\\d:\\d\\d[\\d:.]*[z+-].*")) {
      return asUtc;
    }
    LocalDateTime local = LocalDateTime.ofInstant(asUtc, ZoneOffset.UTC);
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    if (offsets.size() != 1) {
      throw OptionValues.invalid(
          "--time",
          text,
          "The clocks of %s change then. Add its offset, as in %s%s."
              .formatted(zone, local, zone.getRules().getOffset(local)));
    }
    return local.toInstant(offsets.get(0));
  }

  private Explanation ofTopic(GridSource source, Instant at, Explained what) {
    if (settingsOptions.given()) {
      terminal.note("The settings are taken from the result's audit, and not from the options.");
    }
    KafkaSettings kafka = kafkaOptions.settings();
    Preflight.check(kafka, terminal::note);
    PastResult past =
        PastResult.find(kafka, TopicNames.LIVE, gridId == null ? source.gridId() : gridId, at);
    try (Dispatcher dispatcher = source.open(past.settings())) {
      return past.explainer(dispatcher).explain(what, past.remarks());
    }
  }

  private Explanation ofFile(GridSource source, @Nullable Instant at, Explained what) {
    Settings settings = settingsOptions.settings(source.gridId(), source.grid());
    if (!spec.commandLine().getParseResult().hasMatchedOption("--max-gap")) {
      settings = settings.withMaxGap(0);
    }
    try (LoadFile file = loads == null ? null : loadOptions.open(loads, source.grid());
        Dispatcher dispatcher = source.open(settings)) {
      var answerer = new RowAnswerer(dispatcher, source.gridId(), source.bundle() == null, null);
      Rolling rolling = rollingOptions.rolling(loads, loadOptions, source.grid(), settings);
      if (rolling != null) {
        answerer.roll(rolling);
      } else if (follow) {
        answerer.follow();
      }
      RowAtTime.Chosen chosen =
          file == null
              ? RowAtTime.find(answerer, answerer.ownLoads(), "the case", null)
              : RowAtTime.find(answerer, file, loadOptions.opened().name(), at);
      RowResult.Answered it = chosen.answered();
      LoadSnapshot snapshot =
          Snapshots.toEvent(it.gridId(), it.row().snapshotId(), it.row().time(), it.dispatched());
      Answer answer = new Answers(dispatcher).of(snapshot, it.result());
      return ResultExplainer.of(dispatcher, it.analysis(dispatcher), snapshot, answer)
          .explain(what, chosen.remarks());
    }
  }

  private String page(Account words) {
    Page page = terminal.page();
    page.title(words.title(), words.basis());
    page.paragraph(words.summary());
    for (Account.Breakdown it : words.tables()) {
      page.heading(it.heading());
      var table = new TextTable(it.wordColumns(), 0, it.header());
      it.rows().forEach(table::add);
      page.table(table);
    }
    if (!words.notes().isEmpty()) {
      page.items(words.notes());
    }
    // Once the lines are broken, a number need no longer be tied to its unit.
    return page.text().replace('\u00a0', ' ');
  }
}
