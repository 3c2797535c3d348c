package org.deepopf.engine;

/** A file, a setting or a snapshot cannot be used. The message says where, what and what to do. */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** An error with a message that can be shown to a user as it is. */
  public InputException(String message) {
    super(message);
  }

  /** An error with a message that can be shown to a user as it is, and its cause. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
