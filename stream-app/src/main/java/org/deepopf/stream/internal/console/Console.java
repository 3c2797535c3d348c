package org.deepopf.stream.internal.console;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.grid.internal.text.Captions;
import org.deepopf.schemas.EventJson;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.stream.internal.console.AnswerHistory.Entry;
import org.deepopf.stream.internal.events.AnswerDigest;
import org.deepopf.stream.internal.http.WebServer.Response;
import org.deepopf.stream.internal.http.WebServer.Route;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.topology.Step.Answered;
import org.jspecify.annotations.Nullable;

/**
 * The operator's page. The stream threads only add to bounded histories, and browsers poll copies
 * of them, so no browser can hold up the stream.
 */
public final class Console implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int RECENT_REJECTIONS = 20;
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  private final ExecutorService worker = Executors.newSingleThreadExecutor();
  private final Map<String, Panel> grids = new LinkedHashMap<>();
  private final Deque<Rejection> rejections = new ArrayDeque<>();
  private final Models models;
  private final Supplier<Health> health;
  private long rejected;

  private record Panel(AnswerHistory history, ViewCache views) {}

  record Rejection(long time, String source, String reason) {}

  /** A console for these grids. */
  public Console(Models models, Supplier<Health> health) {
    this.models = models;
    this.health = health;
    models
        .gridIds()
        .forEach(id -> grids.put(id, new Panel(new AnswerHistory(), new ViewCache(worker))));
  }

  /**
   * Takes note of a committed answer.
   *
   * @param whole given with the grid's last answer in a commit
   */
  public void answered(
      AnswerDigest answer, @Nullable Answered whole, long latencyMillis, long nowMillis) {
    Objects.requireNonNull(grids.get(answer.audit().getGridId()))
        .history()
        .add(answer, whole, latencyMillis, nowMillis);
  }

  /** Takes note of a committed rejection. */
  public synchronized void rejected(String source, String reason, long nowMillis) {
    if (rejections.size() == RECENT_REJECTIONS) {
      rejections.removeLast();
    }
    rejections.addFirst(new Rejection(nowMillis, source, reason));
    rejected++;
  }

  /** Returns the page's files and its data, by path. */
  public Map<String, Route> routes() {
    Map<String, Route> routes = new HashMap<>();
    routes.put("/", query -> file("index.html"));
    for (String name :
        List.of(
            "console.css", "icon.svg", "main.js", "charts.js", "panels.js", "words.js", "dom.js")) {
      routes.put("/console/" + name, query -> file(name));
    }
    routes.put("/console/uplot.js", query -> file(UPLOT + "uPlot.iife.min.js"));
    routes.put("/console/uplot.css", query -> file(UPLOT + "uPlot.min.css"));
    routes.put("/console/state", query -> json(state(query.getOrDefault("grid", ""))));
    routes.put("/console/audit", this::audit);
    return routes;
  }

  /** Returns each grid's last answer, and all about the chosen grid, or else about the first. */
  private ObjectNode state(String chosen) {
    String gridId = grids.containsKey(chosen) ? chosen : grids.keySet().iterator().next();
    ObjectNode state = JSON.createObjectNode().put("grid", gridId).putPOJO("health", health.get());
    ArrayNode summaries = state.putArray("grids");
    grids.forEach(
        (id, panel) -> {
          AnswerHistory.Copy copy = panel.history().copy();
          ObjectNode summary = summaries.addObject().put("id", id);
          if (copy.latest() != null) {
            Entry last = copy.entries().get(copy.entries().size() - 1);
            summary.set("last", describe(last));
            summary.put("usualGapMillis", usualGapMillis(copy.entries()));
            if (id.equals(gridId)) {
              state.set("history", columns(copy.entries()));
              state.putPOJO("view", panel.views().get(last.number(), copy.latest()));
            }
          }
        });
    synchronized (this) {
      state.put("rejected", rejected).putPOJO("rejections", List.copyOf(rejections));
    }
    return state.put("now", System.currentTimeMillis());
  }

  private Response audit(Map<String, String> query) throws IOException {
    Panel panel = grids.get(query.getOrDefault("grid", ""));
    for (Entry entry : panel == null ? List.<Entry>of() : panel.history().copy().entries()) {
      if (Long.toString(entry.number()).equals(query.get("number"))) {
        return json(describe(entry));
      }
    }
    return Response.text(404, "That snapshot is no longer in the console's memory.");
  }

  private ObjectNode describe(Entry entry) {
    return JSON.createObjectNode()
        .putPOJO("names", names(entry.audit()))
        .put("committed", entry.committedMillis())
        .put("latencyMillis", entry.latencyMillis())
        .put("loadMw", entry.loadMw())
        .put("cost", entry.cost())
        .putPOJO("reserveShort", entry.reserveShort())
        .putPOJO("listed", entry.listed())
        .putRawValue("audit", new RawValue(EventJson.toJson(entry.audit())));
  }

  /** Returns what the case calls the equipment in an audit, by labels such as "branch 7". */
  private Map<String, String> names(FeasibilityAudit audit) {
    Captions captions =
        new Captions(
            models.current().stream()
                .filter(it -> it.gridId().equals(audit.getGridId()))
                .findFirst()
                .orElseThrow()
                .grid());
    var labels = new ArrayList<String>();
    Stream.of(audit.getOverloads(), audit.getViolations())
        .flatMap(List::stream)
        .forEach(it -> labels.addAll(List.of("branch " + it.getBranch(), it.getContingency())));
    audit
        .getBinding()
        .forEach(it -> labels.addAll(List.of("branch " + it.getBranch(), it.getContingency())));
    audit.getUncovered().forEach(it -> labels.add(it.getContingency()));
    labels.add(String.valueOf(audit.getUncheckedWorst()));
    return labels.stream()
        .distinct()
        .filter(it -> !captions.contingency(it).equals(it))
        .collect(Collectors.toMap(it -> it, captions::contingency));
  }

  private static ObjectNode columns(List<Entry> entries) {
    ObjectNode columns = JSON.createObjectNode().put("firstNumber", entries.get(0).number());
    for (Entry entry : entries) {
      columns.withArrayProperty("time").add(entry.audit().getTime().toEpochMilli());
      columns.withArrayProperty("loadMw").add(entry.loadMw());
      columns.withArrayProperty("cost").add(entry.cost());
      columns.withArrayProperty("status").add(entry.audit().getStatus().name());
      columns.withArrayProperty("uncheckedOutages").add(entry.audit().getUncheckedOutages());
      columns.withArrayProperty("uncheckedMw").add(entry.audit().getUncheckedMw());
      columns.withArrayProperty("path").add(entry.audit().getPath().name());
      columns.withArrayProperty("outOfRange").add(entry.audit().getOutOfRange());
      columns.withArrayProperty("computeMicros").add(entry.audit().getComputeMicros());
      columns.withArrayProperty("latencyMillis").add(entry.latencyMillis());
    }
    return columns;
  }

  /** Returns the median time between the last few answers, or -1 after only one. */
  private static long usualGapMillis(List<Entry> entries) {
    long[] gaps = new long[Math.min(20, entries.size() - 1)];
    for (int i = 0, at = entries.size() - 1; i < gaps.length; i++, at--) {
      gaps[i] = entries.get(at).committedMillis() - entries.get(at - 1).committedMillis();
    }
    Arrays.sort(gaps);
    return gaps.length == 0 ? -1 : gaps[(gaps.length - 1) / 2];
  }

  private static Response json(ObjectNode value) throws IOException {
    return new Response(200, "application/json", JSON.writeValueAsBytes(value));
  }

  private static Response file(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(Console.class.getResourceAsStream(name), name)) {
      String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
      return new Response(200, type + "; charset=utf-8", in.readAllBytes());
    }
  }

  @Override
  public void close() {
    worker.shutdown();
  }
}
