package org.tenfour.wire.sdp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.rtp.AmrFormat;

/** The fmtp attributes of AMR-WB (RFC 4867 8.1) and of floor control (TS 24.380 12.1). */
final class FormatParameters {
  private static final Pattern SEPARATOR = Pattern.compile("[;:]");
  private static final Pattern MODE = Pattern.compile("[0-8]");
  private static final Pattern PRIORITY = Pattern.compile("\\d{1,3}");

  private FormatParameters() {}

  /** Empty for a format that we cannot carry. */
  static Optional<SpeechFormat> readSpeech(int payloadType, String fmtp) {
    Map<String, String> given = split(fmtp);
    if (isOn(given, "crc")
        || isOn(given, "robust-sorting")
        || given.containsKey("interleaving")
        || !given.getOrDefault("channels", "1").equals("1")) {
      return Optional.empty();
    }
    List<Integer> modes = new ArrayList<>();
    for (String mode : given.getOrDefault("mode-set", "").split(",", -1)) {
      if (MODE.matcher(mode.strip()).matches()) {
        modes.add(Integer.valueOf(mode.strip()));
      } else if (!mode.isBlank()) {
        return Optional.empty();
      }
    }
    AmrFormat format = new AmrFormat(payloadType, isOn(given, "octet-align"));
    return Optional.of(new SpeechFormat(format, modes.stream().distinct().toList()));
  }

  static String write(SpeechFormat speech) {
    String packing = "octet-align=" + (speech.format().octetAligned() ? 1 : 0);
    return speech.modeSet().isEmpty()
        ? packing
        : speech.modeSet().stream()
            .map(String::valueOf)
            .collect(Collectors.joining(",", packing + ";mode-set=", ""));
  }

  static FloorParameters readFloor(String fmtp) {
    Map<String, String> given = split(fmtp);
    String priority = given.get("mc_priority");
    if (priority != null
        && (!PRIORITY.matcher(priority).matches() || Integer.parseInt(priority) > 255)) {
      throw new MalformedException("SDP mc_priority is not a number from 0 to 255");
    }
    return new FloorParameters(
        isOn(given, "mc_queueing") || isOn(given, "mc_queing"), // a misspelling in real use
        priority == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(priority)),
        isOn(given, "mc_implicit_request"),
        isOn(given, "mc_granted"));
  }

  /** Empty when there is nothing to say. */
  static String write(FloorParameters floor) {
    List<String> parameters = new ArrayList<>();
    if (floor.queueing()) {
      parameters.add("mc_queueing");
    }
    floor.priority().ifPresent(priority -> parameters.add("mc_priority=" + priority));
    if (floor.granted()) {
      parameters.add("mc_granted");
    }
    if (floor.implicitRequest()) {
      parameters.add("mc_implicit_request");
    }
    return String.join(";", parameters);
  }

  private static boolean isOn(Map<String, String> given, String name) {
    return !given.getOrDefault(name, "0").equals("0");
  }

  private static Map<String, String> split(String fmtp) {
    Map<String, String> given = new HashMap<>();
    for (String parameter : SEPARATOR.split(fmtp.toLowerCase(Locale.ROOT), -1)) {
      String[] sides = parameter.split("=", 2);
      given.putIfAbsent(sides[0].strip(), sides.length == 1 ? "" : sides[1].strip());
    }
    return given;
  }
}
