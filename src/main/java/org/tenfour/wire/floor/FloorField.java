package org.tenfour.wire.floor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** A field of TS 24.380 8.2.3, with the type of its value. Text is as the peer sent it. */
public final class FloorField<T> {
  /** Values of {@link #SOURCE}. */
  public static final int FROM_PARTICIPANT = 0;

  public static final int FROM_CONTROLLING_FUNCTION = 2;
  public static final int FROM_NON_CONTROLLING_FUNCTION = 3;

  /** Of a value, in octets. */
  public static final int MAX_LENGTH = 255;

  static final int NO_ID = -1;
  private static final List<FloorField<?>> ALL = new ArrayList<>();

  public static final FloorField<Integer> PRIORITY = octet("Floor Priority", 0, 102);

  /** In seconds. */
  public static final FloorField<Integer> DURATION = number("Duration", 1, 103);

  public static final FloorField<RejectCause> REJECT_CAUSE =
      add(
          "Reject Cause",
          2,
          104,
          in -> new RejectCause(in.getChar(), AppPackets.readText(in, in.remaining())),
          (out, cause) -> out.putShort((short) cause.code()).put(cause.phrase().getBytes(UTF_8)));
  public static final FloorField<QueueInfo> QUEUE_INFO =
      add(
          "Queue Info",
          3,
          105,
          in -> new QueueInfo(in.get() & 0xFF, in.get() & 0xFF),
          (out, info) -> out.put((byte) info.position()).put((byte) info.priority()));
  public static final FloorField<String> GRANTED_PARTY = text("Granted Party's Identity", 4, 106);
  public static final FloorField<Boolean> PERMISSION_TO_REQUEST =
      add(
          "Permission to Request the Floor",
          5,
          108,
          in -> in.getShort() != 0,
          (out, permitted) -> out.putShort((short) (permitted ? 1 : 0)));
  public static final FloorField<String> USER_ID = text("User ID", 6, 109);
  public static final FloorField<Integer> QUEUE_SIZE = number("Queue Size", 7, 110);
  public static final FloorField<Integer> SEQUENCE_NUMBER =
      number("Message Sequence Number", 8, 111);
  public static final FloorField<String> QUEUED_USER_ID = text("Queued User ID", 9, 112);
  public static final FloorField<Integer> SOURCE = number("Source", 10, 113);
  public static final FloorField<TrackInfo> TRACK_INFO =
      add("Track Info", 11, 114, FloorField::readTrack, FloorField::writeTrack);

  /** The subtype acknowledged; compare it through {@link FloorMessageType#of}. */
  public static final FloorField<Integer> MESSAGE_TYPE = octet("Message Type", 12, 115);

  public static final FloorField<FloorIndicator> INDICATOR =
      add(
          "Floor Indicator",
          13,
          116,
          in -> new FloorIndicator(in.getChar()),
          (out, indicator) -> out.putShort((short) indicator.bits()));

  /** Of the talker's voice. */
  public static final FloorField<Integer> SSRC =
      add("SSRC", 14, NO_ID, ByteBuffer::getInt, (out, ssrc) -> out.putInt(ssrc).putChar('\0'));

  /** All who talk at once. */
  public static final FloorField<List<String>> GRANTED_USERS =
      add("List of Granted Users", 15, NO_ID, FloorField::readTexts, FloorField::writeTexts);

  /** In the order of {@link #GRANTED_USERS}. */
  public static final FloorField<List<Integer>> SSRCS =
      add("List of SSRCs", 16, NO_ID, FloorField::readSsrcs, FloorField::writeSsrcs);

  public static final FloorField<String> FUNCTIONAL_ALIAS = text("Functional Alias", 17, NO_ID);
  public static final FloorField<FloorLocation> LOCATION =
      add("Location", 19, NO_ID, FloorField::readLocation, FloorField::writeLocation);

  /** In the order of {@link #GRANTED_USERS}; empty text for a talker who shows none. */
  public static final FloorField<List<String>> FUNCTIONAL_ALIASES =
      add("List of Functional Aliases", 18, NO_ID, FloorField::readTexts, FloorField::writeTexts);

  /** In the order of {@link #GRANTED_USERS}, and each {@link FloorLocation#isListable}. */
  public static final FloorField<List<FloorLocation>> LOCATIONS =
      add("List of Locations", 20, NO_ID, FloorField::readLocations, FloorField::writeLocations);

  private final String name;
  private final int id;
  private final int legacyId;
  private final Function<ByteBuffer, T> reader;
  private final BiConsumer<ByteBuffer, T> writer;

  private FloorField(
      String name,
      int id,
      int legacyId,
      Function<ByteBuffer, T> reader,
      BiConsumer<ByteBuffer, T> writer) {
    this.name = name;
    this.id = id;
    this.legacyId = legacyId;
    this.reader = reader;
    this.writer = writer;
  }

  static Optional<FloorField<?>> withId(int id) {
    return ALL.stream().filter(field -> field.id == id || field.legacyId == id).findFirst();
  }

  int id(FieldIds ids) {
    return ids == FieldIds.LEGACY ? legacyId : id;
  }

  /** Empty when the value is too short. */
  Optional<T> read(ByteBuffer value) {
    try {
      return Optional.of(reader.apply(value));
    } catch (BufferUnderflowException e) {
      return Optional.empty();
    }
  }

  void write(ByteBuffer out, T value) {
    writer.accept(out, value);
  }

  @Override
  public String toString() {
    return name;
  }

  private static FloorField<Integer> octet(String name, int id, int legacyId) {
    return add(
        name, id, legacyId, in -> in.get() & 0xFF, (out, n) -> out.putShort((short) (n << 8)));
  }

  private static FloorField<Integer> number(String name, int id, int legacyId) {
    return add(
        name, id, legacyId, in -> (int) in.getChar(), (out, n) -> out.putShort(n.shortValue()));
  }

  private static FloorField<String> text(String name, int id, int legacyId) {
    return add(
        name,
        id,
        legacyId,
        in -> AppPackets.readText(in, in.remaining()),
        (out, text) -> out.put(text.getBytes(UTF_8)));
  }

  private static <T> FloorField<T> add(
      String name,
      int id,
      int legacyId,
      Function<ByteBuffer, T> reader,
      BiConsumer<ByteBuffer, T> writer) {
    FloorField<T> field = new FloorField<>(name, id, legacyId, reader, writer);
    ALL.add(field);
    return field;
  }

  private static List<String> readTexts(ByteBuffer in) {
    List<String> texts = new ArrayList<>();
    for (int left = in.get() & 0xFF; left > 0; left--) {
      texts.add(AppPackets.readText(in, in.get() & 0xFF));
    }
    return List.copyOf(texts);
  }

  private static void writeTexts(ByteBuffer out, List<String> texts) {
    out.put((byte) texts.size());
    for (String text : texts) {
      byte[] octets = text.getBytes(UTF_8);
      out.put((byte) octets.length).put(octets);
    }
  }

  /** Senders put one spare octet after the count, or two. */
  private static List<Integer> readSsrcs(ByteBuffer in) {
    int count = in.get() & 0xFF;
    in.position(in.position() + in.remaining() % Integer.BYTES);
    List<Integer> ssrcs = new ArrayList<>();
    while (ssrcs.size() < count) {
      ssrcs.add(in.getInt());
    }
    return List.copyOf(ssrcs);
  }

  private static void writeSsrcs(ByteBuffer out, List<Integer> ssrcs) {
    out.put((byte) ssrcs.size()).put((byte) 0);
    ssrcs.forEach(out::putInt);
  }

  private static FloorLocation readLocation(ByteBuffer in) {
    return readLocation(in, in.get() & 0xFF, in.remaining());
  }

  private static FloorLocation readLocation(ByteBuffer in, int type, int size) {
    byte[] value = new byte[size];
    in.get(value);
    return new FloorLocation(type, HexFormat.of().formatHex(value));
  }

  private static void writeLocation(ByteBuffer out, FloorLocation location) {
    out.put((byte) location.type()).put(HexFormat.of().parseHex(location.hex()));
  }

  /** Ends before a type whose size is unknown. */
  private static List<FloorLocation> readLocations(ByteBuffer in) {
    List<FloorLocation> locations = new ArrayList<>();
    for (int left = in.get() & 0xFF; left > 0; left--) {
      int type = in.get() & 0xFF;
      if (type >= FloorLocation.SIZES.size()) {
        break;
      }
      locations.add(readLocation(in, type, FloorLocation.SIZES.get(type)));
    }
    return List.copyOf(locations);
  }

  private static void writeLocations(ByteBuffer out, List<FloorLocation> locations) {
    out.put((byte) locations.size());
    locations.forEach(location -> writeLocation(out, location));
  }

  private static TrackInfo readTrack(ByteBuffer in) {
    boolean queueing = in.get() != 0;
    int length = in.get() & 0xFF;
    String type = AppPackets.readText(in, length + (-length & 3));
    List<Integer> references = new ArrayList<>();
    do {
      references.add(in.getInt());
    } while (in.remaining() >= Integer.BYTES);
    return new TrackInfo(queueing, type, references);
  }

  private static void writeTrack(ByteBuffer out, TrackInfo track) {
    byte[] type = track.participantType().getBytes(UTF_8);
    out.put((byte) (track.queueing() ? 1 : 0)).put((byte) type.length);
    out.put(type).put(new byte[-type.length & 3]);
    track.references().forEach(out::putInt);
  }
}
