package org.deepopf.stream.internal.console;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.deepopf.stream.internal.http.WebServer.Response;
import org.deepopf.stream.internal.http.WebServer.Route;

/** The files of the page: ours, and the libraries' from their jars. */
final class PageFiles {
  private static final List<String> OWN =
      List.of(
          "console.css",
          "icon.svg",
          "main.js",
          "theme.js",
          "address.js",
          "search.js",
          "dom.js",
          "words.js",
          "status.js",
          "table.js",
          "tables.js",
          "picture.js",
          "drawing.js",
          "history.js",
          "ahead.js",
          "explain.js",
          "charts.js");
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "uplot.js", "uplot/1.6.30/dist/uPlot.iife.min.js",
          "uplot.css", "uplot/1.6.30/dist/uPlot.min.css",
          "cytoscape.js", "cytoscape/3.33.1/dist/cytoscape.min.js",
          "layout-base.js", "layout-base/2.0.1/layout-base.js",
          "cose-base.js", "cose-base/2.2.0/cose-base.js",
          "fcose.js", "cytoscape-fcose/2.2.0/cytoscape-fcose.js");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  private PageFiles() {}

  static Map<String, Route> routes() {
    Map<String, Route> routes = new HashMap<>();
    routes.put("/", query -> file("index.html"));
    OWN.forEach(name -> routes.put("/console/" + name, query -> file(name)));
    LIBRARIES.forEach(
        (name, path) ->
            routes.put("/console/" + name, query -> file("/META-INF/resources/webjars/" + path)));
    return routes;
  }

  private static Response file(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(PageFiles.class.getResourceAsStream(name), name)) {
      String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
      return new Response(200, type + "; charset=utf-8", in.readAllBytes());
    }
  }
}
