package org.tenfour.media.relay;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.tenfour.wire.floor.FloorMessageType;

/** The counters and gauges of the media plane. Counting allocates nothing and takes no lock. */
final class MediaMeters {
  final AtomicInteger sessions = new AtomicInteger();
  final AtomicInteger bridges = new AtomicInteger();
  final AtomicInteger anchors = new AtomicInteger();
  final AtomicInteger legs = new AtomicInteger();
  final AtomicInteger ports = new AtomicInteger();
  final Counter received;
  final Counter sent;
  final Counter learnt;
  final Counter refused;

  private final Map<Drop, Counter> dropped = new EnumMap<>(Drop.class);
  private final Map<FloorMessageType, Counter> floorSent = new EnumMap<>(FloorMessageType.class);

  MediaMeters(MeterRegistry registry) {
    Gauge.builder("tenfour.media.sessions", sessions::get).register(registry);
    Gauge.builder("tenfour.media.bridges", bridges::get).register(registry);
    Gauge.builder("tenfour.media.anchors", anchors::get).register(registry);
    Gauge.builder("tenfour.media.legs", legs::get).register(registry);
    Gauge.builder("tenfour.media.ports", ports::get).register(registry);
    received = registry.counter("tenfour.media.received");
    sent = registry.counter("tenfour.media.sent");
    learnt = registry.counter("tenfour.media.learnt");
    refused = registry.counter("tenfour.media.refused");
    for (Drop reason : Drop.values()) {
      dropped.put(reason, registry.counter("tenfour.media.dropped", "reason", label(reason)));
    }
    for (FloorMessageType type : FloorMessageType.values()) {
      floorSent.put(type, registry.counter("tenfour.floor.sent", "type", label(type)));
    }
  }

  void dropped(Drop reason) {
    Objects.requireNonNull(dropped.get(reason)).increment();
  }

  void floorSent(FloorMessageType type) {
    Objects.requireNonNull(floorSent.get(type)).increment();
  }

  private static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
