package org.deepopf.cluster.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Makes a key for trying TLS on loopback, with the JDK's keytool. */
public final class SelfSignedKeystore {
  private static final String OPTIONS =
      "-genkeypair -keyalg EC -alias local -dname CN=local -ext san=ip:127.0.0.1 -storetype PKCS12";

  private SelfSignedKeystore() {}

  /** Writes a PKCS12 file for 127.0.0.1, which also serves clients as their trust store. */
  public static Path create(Path file, String password) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of(OPTIONS.split(" ")));
    command.addAll(List.of("-keystore", file.toString(), "-storepass:env", "STORE_PASSWORD"));
    var builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("STORE_PASSWORD", password);
    Process keytool = builder.start();
    String output = new String(keytool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (keytool.waitFor() != 0) {
      throw new IOException("keytool failed: " + output);
    }
    return file;
  }
}
