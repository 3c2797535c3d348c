package org.deepopf.schemas;

/** The schema registry did not answer, retries included. The same call may succeed later. */
public final class RegistryUnavailableException extends RegistryException {
  private static final long serialVersionUID = 1L;

  RegistryUnavailableException(String message) {
    super(message);
  }
}
