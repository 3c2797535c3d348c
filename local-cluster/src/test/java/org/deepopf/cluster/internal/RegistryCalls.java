package org.deepopf.cluster.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;

/** Plain HTTP calls to a registry. */
record RegistryCalls(String url) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Answer(int status, JsonNode body) {
    /** Returns the status and the error code, as in {@code 404/40401}. */
    String error() {
      return status + "/" + body.path("error_code");
    }

    /** Returns the body with single quotes, to compare it with a literal. */
    String text() {
      return body.toString().replace('"', '\'');
    }
  }

  Answer get(String path) {
    return send("GET", path, "");
  }

  Answer delete(String path) {
    return send("DELETE", path, "");
  }

  Answer post(String path, String schema) {
    return send("POST", path, JSON.createObjectNode().put("schema", schema).toString());
  }

  Answer setLevel(String path, String level) {
    return send("PUT", path, "{\"compatibility\":\"" + level + "\"}");
  }

  Answer send(String method, String path, String body) {
    return send(method, path, body, "application/vnd.schemaregistry.v1+json");
  }

  Answer send(String method, String path, String body, String contentType) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .header("Content-Type", contentType)
            .build();
    try {
      var response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
      return new Answer(response.statusCode(), JSON.readTree(response.body()));
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
