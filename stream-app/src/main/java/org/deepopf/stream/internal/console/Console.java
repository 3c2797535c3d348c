package org.deepopf.stream.internal.console;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.http.WebServer.Response;
import org.deepopf.stream.internal.http.WebServer.Route;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.situation.Published;
import org.deepopf.stream.internal.situation.Situation;

/** The operator's page and its data, all of which is read back from the topics. */
public final class Console {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Models models;
  private final Supplier<Situation> situation;
  private final Supplier<Health> health;
  private final Map<String, ViewCache> views = new ConcurrentHashMap<>();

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
    routes.put("/console/history", query -> json(Overview.history(results(query))));
    routes.put("/console/audit", this::audit);
    routes.put("/console/rejections", query -> json(Overview.rejections(situation.get())));
    routes.put("/console/units", view((it, query) -> UnitTable.of(it)));
    routes.put("/console/prices", view((it, query) -> PriceList.of(it)));
    routes.put("/console/constraints", view((it, query) -> it.constraints()));
    routes.put(
        "/console/picture", view((it, query) -> Picture.of(it, query.getOrDefault("limit", ""))));
    return routes;
  }

  private Response audit(Map<String, String> query) throws IOException {
    for (Published it : results(query)) {
      if (Long.toString(it.timeMillis()).equals(query.get("time"))) {
        return json(Overview.audit(it, situation.get().alarms(grid(query), it.timeMillis())));
      }
    }
    return Response.text(404, "That snapshot is no longer in the console's history.");
  }

  /** A view that cannot be made says why, in place of its table. */
  private Route view(BiFunction<GridView, Map<String, String>, Object> part) {
    return query -> {
      String gridId = grid(query);
      List<Published> results = results(query);
      if (results.isEmpty()) {
        return json(Map.of("problem", "There is no result yet."));
      }
      try {
        return json(
            views
                .computeIfAbsent(gridId, id -> new ViewCache(models))
                .apply(results, situation.get().priced(gridId), it -> part.apply(it, query)));
      } catch (InputException e) {
        return json(Map.of("problem", String.valueOf(e.getMessage())));
      }
    };
  }

  private List<Published> results(Map<String, String> query) {
    return situation.get().results(grid(query));
  }

  private static String grid(Map<String, String> query) {
    return query.getOrDefault("grid", "");
  }

  private static Response json(Object value) throws IOException {
    return new Response(200, "application/json", JSON.writeValueAsBytes(value));
  }
}
