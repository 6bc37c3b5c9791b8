package org.tenfour.media.relay;

import io.micrometer.core.instrument.MeterRegistry;
import org.tenfour.capture.Capture;
import org.tenfour.settings.Settings;
import org.tenfour.time.Scheduler;

/** What the media plane takes from the server around it. */
public record MediaEnvironment(
    Settings settings, Scheduler clock, MeterRegistry meters, Capture capture) {}
