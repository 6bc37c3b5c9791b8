package org.tenfour.wire.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.rtp.AmrFormat;

/** An offer or an answer (RFC 3264, TS 29.379 6.1). Two with the same text are equal. */
public final class SessionDescription {
  public static final String MEDIA_TYPE = "application/sdp";
  public static final int MAX_BYTES = 16 * 1024;
  public static final int MAX_STREAMS = 16;

  private static final String KEY_MANAGEMENT = "a=key-mgmt:";
  private static final String UNBOUNDED = "0 0";
  private static final Pattern TIMING = Pattern.compile("\\d+ \\d+");
  private static final Pattern LMR_CODEC =
      Pattern.compile("(?i)a=rtpmap:\\s*\\d+\\s+(X-)?(IMBE|AMBE|TETRA|P25)[^/]*/.*");
  private static final List<SpeechFormat> BOTH_PACKINGS =
      List.of(
          new SpeechFormat(new AmrFormat(96, true), List.of()),
          new SpeechFormat(new AmrFormat(97, false), List.of()));

  /** A stream that we use, and the place of its m= line. */
  private record Used<T>(int index, T stream) {}

  private final String text;
  private final String timing;
  private final List<Section> sections;
  private final Optional<Used<Speech>> speech;
  private final Optional<Used<FloorChannel>> floor;

  private SessionDescription(String text) {
    SdpReader reader = new SdpReader(text);
    this.text = text;
    timing = reader.session().after("t=").filter(TIMING.asMatchPredicate()).orElse(UNBOUNDED);
    sections = reader.sections();
    speech = first(sections, reader::speech);
    floor = first(sections, reader::floor);
  }

  public static SessionDescription read(byte[] bytes) {
    return new SessionDescription(textOf(bytes));
  }

  static String textOf(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new MalformedException("SDP is larger than " + MAX_BYTES + " bytes");
    }
    return new String(bytes, UTF_8);
  }

  public static Optional<SessionDescription> in(Body body) {
    return body.part(MEDIA_TYPE).map(part -> read(part.bytes()));
  }

  /** Whether it offers speech in the codec of a land mobile radio system. */
  public boolean hasLmrCodec() {
    return sections.stream()
        .filter(section -> section.port() != 0)
        .flatMap(section -> section.lines().all().stream())
        .anyMatch(LMR_CODEC.asMatchPredicate());
  }

  /** A first offer: both packings, octet-aligned first. Null parameters offer no floor control. */
  public static SessionDescription offer(LocalEnd local, @Nullable FloorParameters parameters) {
    SdpWriter writer = new SdpWriter(local, UNBOUNDED);
    writer.speech(BOTH_PACKINGS, Direction.SENDRECV);
    if (parameters != null) {
      writer.floor(parameters);
    }
    return new SessionDescription(writer.text());
  }

  /**
   * The answer to this offer, which must have {@link #speech}. It selects the preferred format, and
   * declines the floor channel when the parameters are null.
   */
  public SessionDescription answer(LocalEnd local, @Nullable FloorParameters parameters) {
    Speech offered = speech().orElseThrow();
    SdpWriter writer =
        follow(local, List.of(offered.preferred()), offered.direction().mirrored(), parameters);
    return new SessionDescription(writer.text());
  }

  /** The answer of a side that holds the call, and so receives nothing. */
  public SessionDescription answerHolding(LocalEnd local, @Nullable FloorParameters parameters) {
    Speech offered = speech().orElseThrow();
    Direction direction = offered.direction().receives() ? Direction.SENDONLY : Direction.INACTIVE;
    return new SessionDescription(
        follow(local, List.of(offered.preferred()), direction, parameters).text());
  }

  /**
   * A later offer in the dialog where this is the last description that we sent, be it offer or
   * answer. It keeps the order of the m= lines and the payload types (RFC 3264 8).
   */
  public SessionDescription reoffer(LocalEnd local, @Nullable FloorParameters parameters) {
    return reoffer(local, parameters, Direction.SENDRECV);
  }

  /** A later offer that may put the call on hold (RFC 3264 8.4). */
  public SessionDescription reoffer(
      LocalEnd local, @Nullable FloorParameters parameters, Direction direction) {
    SdpWriter writer = follow(local, speech().orElseThrow().formats(), direction, parameters);
    if (parameters != null && floor.isEmpty()) {
      writer.floor(parameters);
    }
    return new SessionDescription(writer.text());
  }

  /** The first unicast RTP/AVP stream with usable AMR-WB. An offer without one gets 488. */
  public Optional<Speech> speech() {
    return speech.map(Used::stream);
  }

  public Optional<FloorChannel> floor() {
    return floor.map(Used::stream);
  }

  /** The number of the m= line of {@link #speech}, from 1; 0 when there is none. */
  public int speechLine() {
    return speech.map(used -> used.index() + 1).orElse(0);
  }

  /** The same for {@link #floor}. */
  public int floorLine() {
    return floor.map(used -> used.index() + 1).orElse(0);
  }

  /**
   * Whether a call on a pre-established session is to do without floor control (TS 24.380 14.2.6).
   */
  public boolean hasNoFloorControl() {
    return floor.stream()
        .flatMap(used -> sections.get(used.index()).lines().all().stream())
        .anyMatch(line -> line.startsWith("a=fmtp:") && line.contains("mc_no_floor_ctrl"));
  }

  /** The same, asking for that. It must have floor parameters, which this replaces. */
  public SessionDescription withNoFloorControl() {
    return new SessionDescription(
        text.replaceFirst("(?m)^a=fmtp:MCPTT .*", "a=fmtp:MCPTT mc_no_floor_ctrl"));
  }

  public Part toPart() {
    return new Part(MEDIA_TYPE, text.getBytes(UTF_8));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SessionDescription description && text.equals(description.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }

  /** The value of the speech stream's key-mgmt attribute, or else the session's (RFC 4567). */
  public Optional<String> keyManagement() {
    return speech
        .flatMap(used -> sections.get(used.index()).lines().after(KEY_MANAGEMENT))
        .or(() -> new SdpReader(text).session().after(KEY_MANAGEMENT))
        .filter(value -> !value.isEmpty() && value.chars().allMatch(c -> c >= ' ' && c <= '~'));
  }

  /** One of our own descriptions, with a {@link #keyManagement} for the whole session. */
  public SessionDescription withKeyManagement(String value) {
    int media = text.indexOf("\r\nm=");
    return new SessionDescription(
        text.substring(0, media) + "\r\n" + KEY_MANAGEMENT + value + text.substring(media));
  }

  /** One of our own descriptions, from an end that wants no voice (RFC 3264 8.4). */
  public SessionDescription onHold() {
    return new SessionDescription(
        text.replace("\na=sendrecv\r", "\na=sendonly\r")
            .replace("\na=recvonly\r", "\na=inactive\r"));
  }

  private SdpWriter follow(
      LocalEnd local,
      List<SpeechFormat> formats,
      Direction direction,
      @Nullable FloorParameters parameters) {
    SdpWriter writer = new SdpWriter(local, timing);
    int speechIndex = speech.orElseThrow().index();
    int floorIndex = floor.map(Used::index).orElse(-1);
    for (int i = 0; i < sections.size(); i++) {
      if (i == speechIndex) {
        writer.speech(formats, direction);
      } else if (i == floorIndex && parameters != null) {
        writer.floor(parameters);
      } else {
        writer.unused(sections.get(i));
      }
    }
    return writer;
  }

  private static <T> Optional<Used<T>> first(
      List<Section> sections, Function<Section, Optional<T>> interpret) {
    for (int i = 0; i < sections.size(); i++) {
      Optional<T> stream = interpret.apply(sections.get(i));
      if (stream.isPresent()) {
        return Optional.of(new Used<>(i, stream.get()));
      }
    }
    return Optional.empty();
  }
}
