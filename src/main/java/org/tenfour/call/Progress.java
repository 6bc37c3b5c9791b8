package org.tenfour.call;

import java.util.List;
import java.util.Map;
import org.tenfour.refusal.Warning;

/** A provisional response on its way to the caller of a private call. */
public record Progress(int status, List<Warning> warnings, Map<String, String> headers) {
  public static final Progress RINGING = new Progress(180, List.of(), Map.of());

  public Progress {
    warnings = List.copyOf(warnings);
    headers = Map.copyOf(headers);
  }

  /** 181. */
  public static Progress forwarded(Warning why) {
    return new Progress(181, List.of(why), Map.of());
  }
}
