package org.deepopf.cluster.internal;

/** A refusal, with its code in Confluent's API. The code's first three digits are the status. */
final class ApiError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int code;

  ApiError(int code, String message) {
    super(message);
    this.code = code;
  }

  int code() {
    return code;
  }

  int status() {
    return code < 1000 ? code : code / 100;
  }

  static ApiError subjectNotFound(String subject) {
    return new ApiError(40401, "There is no subject '" + subject + "'.");
  }

  static ApiError versionNotFound(int version) {
    return new ApiError(40402, "There is no version " + version + " under this subject.");
  }

  static ApiError schemaNotFound() {
    return new ApiError(40403, "There is no such schema.");
  }

  static ApiError invalidSchema(String why) {
    return new ApiError(42201, "Invalid schema: " + why);
  }
}
