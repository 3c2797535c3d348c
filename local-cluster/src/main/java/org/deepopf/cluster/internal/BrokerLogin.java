package org.deepopf.cluster.internal;

import java.nio.file.Path;

/**
 * Makes the broker's port demand SCRAM-SHA-512 over TLS.
 *
 * @param keystore a PKCS12 file with the broker's key and its certificate for 127.0.0.1
 * @param user the one account, which is created with the cluster's data
 */
public record BrokerLogin(Path keystore, String keystorePassword, String user, String password) {
  @Override
  public String toString() {
    return user;
  }
}
