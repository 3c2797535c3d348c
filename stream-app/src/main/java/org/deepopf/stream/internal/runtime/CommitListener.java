package org.deepopf.stream.internal.runtime;

/** Hears how a stream thread's transactions end. It is called on that thread, and must not wait. */
public interface CommitListener {
  /** All that the thread has published has become visible to {@code read_committed} consumers. */
  void committed();

  /** What the thread has published since its last commit was given up, and will be done again. */
  void aborted();
}
