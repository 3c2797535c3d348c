package org.deepopf.stream.internal.console;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.explain.Explained;
import org.deepopf.stream.internal.http.WebServer.Response;
import org.deepopf.stream.internal.http.WebServer.Route;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.situation.Published;
import org.deepopf.stream.internal.situation.Scene;
import org.deepopf.stream.internal.situation.Situation;
import org.jspecify.annotations.Nullable;

/** The operator's page and its data, all of which is read back from the topics. */
public final class Console {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int MOST_PAST_VIEWS = 4;
  private static final String GONE = "That snapshot is not in the console's history.";

  private final Models models;
  private final Supplier<Situation> situation;
  private final Supplier<Health> health;
  private final Map<String, ViewCache> presentViews = new HashMap<>();
  private final Map<List<String>, ViewCache> pastViews =
      new LinkedHashMap<>(MOST_PAST_VIEWS, 1, true);

  public Console(Models models, Supplier<Situation> situation, Supplier<Health> health) {
    this.models = models;
    this.situation = situation;
    this.health = health;
  }

  /** Returns the page's files and its data, by path. */
  public Map<String, Route> routes() {
    Map<String, Route> routes = new HashMap<>(PageFiles.routes());
    routes.put(
        "/console/state", query -> json(Overview.of(situation.get(), grid(query), health.get())));
    routes.put("/console/history", query -> json(Overview.history(situation.get(), grid(query))));
    routes.put("/console/audit", this::audit);
    routes.put("/console/rejections", query -> json(Overview.rejections(situation.get())));
    routes.put("/console/units", view((it, query) -> UnitTable.of(it)));
    routes.put("/console/ahead", view((it, query) -> PlanTable.of(it)));
    routes.put("/console/prices", view((it, query) -> PriceList.of(it)));
    routes.put("/console/controls", view((it, query) -> ControlTable.of(it)));
    routes.put("/console/explain", view(Console::explain));
    routes.put("/console/constraints", view((it, query) -> it.constraints()));
    routes.put(
        "/console/picture", view((it, query) -> Picture.of(it, query.getOrDefault("limit", ""))));
    return routes;
  }

  /** Returns what the command of that name prints as JSON, or nothing if nothing is chosen. */
  private static Object explain(GridView view, Map<String, String> query) {
    String bus = query.getOrDefault("bus", "");
    String unit = query.getOrDefault("unit", "");
    if (bus.isEmpty() && unit.isEmpty()) {
      return Map.of();
    }
    Function<String, InputException> error = InputException::new;
    return view.explainer()
        .explain(
            bus.isEmpty()
                ? Explained.unit(view.grid(), unit, error)
                : Explained.bus(view.grid(), bus, error),
            List.of())
        .json();
  }

  private Response audit(Map<String, String> query) throws IOException {
    Situation known = situation.get();
    Scene scene = scene(known, query);
    if (scene == null) {
      return Response.text(404, GONE);
    }
    Published result = scene.result();
    return json(Overview.audit(result, known.alarms(grid(query), result.timeMillis())));
  }

  /** A view that cannot be made says why, in place of its table. */
  private Route view(BiFunction<GridView, Map<String, String>, Object> part) {
    return query -> {
      Situation known = situation.get();
      Scene scene = scene(known, query);
      if (scene == null) {
        return json(Map.of("problem", time(query).isEmpty() ? "There is no result yet." : GONE));
      }
      try {
        return json(cache(query).apply(scene, known, it -> part.apply(it, query)));
      } catch (InputException e) {
        return json(Map.of("problem", String.valueOf(e.getMessage())));
      }
    };
  }

  /** Returns the scene for the query's time, or with no time that of the present. */
  private static @Nullable Scene scene(Situation known, Map<String, String> query) {
    if (time(query).isEmpty()) {
      return known.presentScene(grid(query), System.currentTimeMillis());
    }
    try {
      return known.scene(grid(query), Long.parseLong(time(query)));
    } catch (NumberFormatException mistyped) {
      return null;
    }
  }

  private synchronized ViewCache cache(Map<String, String> query) {
    if (time(query).isEmpty()) {
      return presentViews.computeIfAbsent(grid(query), id -> new ViewCache(models));
    }
    ViewCache cache =
        pastViews.computeIfAbsent(List.of(grid(query), time(query)), id -> new ViewCache(models));
    if (pastViews.size() > MOST_PAST_VIEWS) {
      pastViews.remove(pastViews.keySet().iterator().next());
    }
    return cache;
  }

  private static String time(Map<String, String> query) {
    return query.getOrDefault("time", "");
  }

  private static String grid(Map<String, String> query) {
    return query.getOrDefault("grid", "");
  }

  private static Response json(Object value) throws IOException {
    return new Response(200, "application/json", JSON.writeValueAsBytes(value));
  }
}
