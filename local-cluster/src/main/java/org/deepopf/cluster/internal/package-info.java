/** A Kafka broker and a schema registry on loopback, for the demo, for trials and for tests. */
@NullMarked
package org.deepopf.cluster.internal;

import org.jspecify.annotations.NullMarked;
