package org.deepopf.stream.internal.http;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.deepopf.stream.internal.http.WebServer.Response;
import org.deepopf.stream.internal.testing.Pem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who gets past the server's door, on loopback. */
class WebServerTest {
  private static final InetSocketAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 0);

  @TempDir Path folder;

  private static WebServer server(List<String> hosts, Logins logins, SSLContext tls) {
    return new WebServer(
        new HttpSettings(LOOPBACK, hosts, logins, tls),
        Map.of("/probe", query -> Response.text(200, "alive")),
        Map.of("/", query -> Response.text(200, "weak points")));
  }

  private static String ask(WebServer server, String path, String host, String login)
      throws IOException {
    try (var socket = new Socket("127.0.0.1", server.address().getPort())) {
      String authorization = login.isEmpty() ? "" : "Authorization: " + login + "\r\n";
      String request = "GET %s HTTP/1.1\r\nHost: %s\r\n%sConnection: close\r\n\r\n";
      socket.getOutputStream().write(request.formatted(path, host, authorization).getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static String basic(String login) {
    return "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
  }

  private Logins logins(String text) throws IOException {
    return Logins.read(Files.writeString(folder.resolve("users"), text));
  }

  @Test
  void onLoopbackAForeignHostGetsOnlyTheProbes() throws Exception {
    try (WebServer server = server(List.of("Console.Example"), null, null)) {
      for (String own :
          List.of("localhost", "LOCALHOST.:80", "127.0.0.1:9", "[::1]:9", "console.example:443")) {
        assertThat(ask(server, "/", own, "")).as(own).contains(" 200 ", "weak points");
      }
      for (String foreign :
          List.of("other.example", "localhost.other.example", "127.0.0.1.other.example:9", "")) {
        assertThat(ask(server, "/", foreign, ""))
            .as(foreign)
            .contains(" 403 ", "--http-allow-host")
            .doesNotContain("weak points");
        assertThat(ask(server, "/probe", foreign, "")).contains(" 200 ");
      }
    }
  }

  @Test
  void aLoginIsNeededForAllButTheProbesAndGuessingIsBarred() throws Exception {
    try (WebServer server = server(List.of(), logins("# Shift A\nana:sé:cret\nbo:other\n"), null)) {
      assertThat(ask(server, "/probe", "localhost", "")).contains(" 200 ");
      assertThat(ask(server, "/", "localhost", "")).contains(" 401 ", "Basic realm");
      assertThat(ask(server, "/elsewhere", "localhost", "")).contains(" 401 ");
      List<String> wrong =
          List.of(basic("ana:other"), basic("ana:"), basic("# Shift A"), "Basic !", "Bearer x");
      for (int i = 0; i < Gate.WRONG_LOGINS_A_MINUTE; i++) {
        assertThat(ask(server, "/", "localhost", basic("ana:sé:cret"))).contains("weak points");
        assertThat(ask(server, "/", "localhost", wrong.get(i % wrong.size()))).contains(" 401 ");
      }
      assertThat(ask(server, "/", "localhost", basic("bo:other"))).contains(" 429 ");
      assertThat(ask(server, "/probe", "localhost", "")).contains(" 200 ");
    }
  }

  @Test
  void theSecretsFileIsReadAsPeopleSaveItAndNeverQuoted() throws Exception {
    Path file = folder.resolve("saved");
    for (byte[] saved :
        List.of("\ufeffana:sé\r\n\r\n".getBytes(UTF_8), " ana : sé \n".getBytes(UTF_16))) {
      assertThat(Logins.read(Files.write(file, saved)).accepts(basic("ana:sé"))).isTrue();
    }
    Map.of(
            "ana:x\nhunter2\n", "line 2: this is not a name and a password",
            "ana:\n", "line 1: this is not",
            "ana:x\nana:hunter2\n", "line 2: this name is on an earlier line",
            "ana:$2y$05$hunter2\n", "looks like a hash",
            "# hunter2\n", "has no user")
        .forEach(
            (text, message) ->
                assertThatThrownBy(() -> logins(text))
                    .hasMessageContaining(message)
                    .hasMessageNotContaining("hunter2"));
  }

  @Test
  void tlsIsServedFromPemFilesThatMustBelongTogether() throws Exception {
    Pem pem = Pem.make(folder.resolve("one"));
    try (WebServer server = server(List.of(), null, PemFiles.tls(pem.certificate(), pem.key()))) {
      assertThat(server.address()).hasScheme("https");
      var client = HttpClient.newBuilder().sslContext(pem.trust()).build();
      var request = HttpRequest.newBuilder(server.address()).build();
      assertThat(client.send(request, BodyHandlers.ofString()).body()).contains("weak points");
    }
    Pem other = Pem.make(folder.resolve("other"));
    assertThatThrownBy(() -> PemFiles.tls(pem.certificate(), other.key()))
        .hasMessageContaining("is not the key of the first certificate");
    assertThatThrownBy(() -> PemFiles.tls(pem.key(), pem.key()))
        .hasMessageContaining("no BEGIN CERTIFICATE");
    assertThatThrownBy(() -> PemFiles.tls(pem.certificate(), pem.certificate()))
        .hasMessageContaining("openssl pkcs8");
  }

  /** Nothing listens here. */
  @Test
  void beyondLoopbackItWarnsOfWhatIsLacking() throws Exception {
    var everywhere = new InetSocketAddress("0.0.0.0", 0);
    Logins logins = logins("ana:x");
    SSLContext tls = SSLContext.getDefault();
    assertThat(new HttpSettings(LOOPBACK, List.of(), null, null).exposure()).isEmpty();
    assertThat(new HttpSettings(everywhere, List.of(), logins, tls).exposure()).isEmpty();
    assertThat(new HttpSettings(everywhere, List.of(), null, null).exposure().orElseThrow())
        .contains("WARNING", "NO LOGIN AND NO TLS", "--http-users", "--http-cert");
    assertThat(new HttpSettings(everywhere, List.of(), logins, null).exposure().orElseThrow())
        .contains("NO TLS")
        .doesNotContain("--http-users");
    assertThat(new HttpSettings(everywhere, List.of(), null, tls).exposure().orElseThrow())
        .contains("NO LOGIN")
        .doesNotContain("TLS");
  }
}
