package org.deepopf.stream.internal.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.deepopf.cluster.internal.SelfSignedKeystore;

/** A new certificate for 127.0.0.1 with its key, and what a client needs to trust it. */
public record Pem(Path certificate, Path key, SSLContext trust) {
  private static final String PASSWORD = "for-tests";

  public static Pem make(Path folder) throws Exception {
    Path file = SelfSignedKeystore.create(Files.createDirectories(folder).resolve("p12"), PASSWORD);
    KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    var trusted = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trusted.init(store);
    SSLContext trust = SSLContext.getInstance("TLS");
    trust.init(null, trusted.getTrustManagers(), null);
    return new Pem(
        write(folder, "CERTIFICATE", store.getCertificate("local").getEncoded()),
        write(folder, "PRIVATE KEY", store.getKey("local", PASSWORD.toCharArray()).getEncoded()),
        trust);
  }

  private static Path write(Path folder, String label, byte[] der) throws Exception {
    return Files.writeString(
        folder.resolve(label + ".pem"),
        "-----BEGIN %1$s-----\r\n%2$s\r\n-----END %1$s-----\r\n"
            .formatted(label, Base64.getMimeEncoder().encodeToString(der)));
  }
}
