package org.tenfour.wire.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.radio.G711;

/** An offer or an answer of an ordinary telephone call with G.711 (RFC 3264). */
public final class G711Description {
  private static final String EVENTS = "telephone-event/8000";
  private static final String OUR_EVENT_TYPE = "101";

  /**
   * The first unicast RTP/AVP stream with G.711, as its writer sees it.
   *
   * @param laws in the writer's order; never empty
   */
  public record Audio(InetSocketAddress address, Direction direction, List<G711> laws) {
    /** The wildcard address is how RFC 2543 put a call on hold. */
    public boolean receives() {
      return direction.receives() && !address.getAddress().isAnyLocalAddress();
    }

    public G711 law(G711 preferred) {
      return laws.contains(preferred) ? preferred : laws.get(0);
    }
  }

  private final String text;
  private final SdpReader reader;
  private final Optional<Section> used;

  private G711Description(String text) {
    this.text = text;
    reader = new SdpReader(text);
    used = reader.sections().stream().filter(section -> audioOf(section).isPresent()).findFirst();
  }

  public static Optional<G711Description> in(Body body) {
    return body.part(SessionDescription.MEDIA_TYPE)
        .map(part -> new G711Description(SessionDescription.textOf(part.bytes())));
  }

  /** Both laws. DTMF is asked for as events, which keeps its tones out of the speech. */
  public static G711Description offer(LocalEnd local, G711 preferred) {
    SdpWriter writer = new SdpWriter(local, "0 0");
    List<G711> laws =
        Stream.concat(Stream.of(preferred), Stream.of(G711.values())).distinct().toList();
    writer.g711(laws, Optional.of(OUR_EVENT_TYPE), Direction.SENDRECV);
    return new G711Description(writer.text());
  }

  /** The answer to this offer, which must have {@link #audio}. */
  public G711Description answer(LocalEnd local, G711 preferred) {
    Audio offered = audio().orElseThrow();
    return follow(local, List.of(offered.law(preferred)), offered.direction().mirrored());
  }

  /** A later offer, where this is the last description that we sent (RFC 3264 8). */
  public G711Description reoffer(LocalEnd local) {
    return follow(local, audio().orElseThrow().laws(), Direction.SENDRECV);
  }

  public Optional<Audio> audio() {
    return used.flatMap(this::audioOf);
  }

  public Body toBody() {
    return Body.of(new Part(SessionDescription.MEDIA_TYPE, text.getBytes(UTF_8)));
  }

  @Override
  public String toString() {
    return text;
  }

  private Optional<Audio> audioOf(Section section) {
    List<G711> laws =
        section.formats().stream()
            .distinct()
            .flatMap(
                type ->
                    Stream.of(G711.values())
                        .filter(law -> type.equals(Integer.toString(law.payloadType()))))
            .toList();
    if (!section.isOpen("audio", "RTP/AVP") || laws.isEmpty()) {
      return Optional.empty();
    }
    Direction direction =
        section.lines().direction().or(reader.session()::direction).orElse(Direction.SENDRECV);
    return reader.unicast(section).map(address -> new Audio(address, direction, laws));
  }

  private G711Description follow(LocalEnd local, List<G711> laws, Direction direction) {
    SdpWriter writer =
        new SdpWriter(
            local,
            reader.session().after("t=").filter(times -> times.matches("\\d+ \\d+")).orElse("0 0"));
    int index = reader.sections().indexOf(used.orElseThrow());
    for (int i = 0; i < reader.sections().size(); i++) {
      Section section = reader.sections().get(i);
      if (i == index) {
        writer.g711(laws, eventType(section), direction);
      } else {
        writer.unused(section);
      }
    }
    return new G711Description(writer.text());
  }

  private static Optional<String> eventType(Section section) {
    return section.formats().stream()
        .filter(type -> type.matches("9[6-9]|1[01]\\d|12[0-7]"))
        .filter(type -> section.lines().after("a=rtpmap:" + type + " " + EVENTS).isPresent())
        .findFirst();
  }
}
