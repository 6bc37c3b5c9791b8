package org.tenfour.wire.sdp;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.sdp.Section.Lines;

/** Splits a description into sections, in whatever order their lines come, and interprets them. */
final class SdpReader {
  private static final Pattern BLANKS = Pattern.compile("[ \t]+");
  private static final Pattern MEDIA =
      Pattern.compile("m= ?([!-~]+) (\\d{1,5})(?:/\\d+)? ([!-~]+) ([ -~]+)");
  private static final Pattern CONNECTION = Pattern.compile("(?i)IN IP[46] ([^ /]+)(?:/[\\d/]+)?");
  private static final Pattern IPV4 =
      Pattern.compile("(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})");
  private static final Pattern IPV6 = Pattern.compile("\\[?(\\p{XDigit}*:[\\p{XDigit}:.]+)]?");
  private static final Pattern PAYLOAD_TYPE = Pattern.compile("\\d\\d?|1[01]\\d|12[0-7]");
  private static final Pattern AMR_WB = Pattern.compile("(?i)AMR-WB/16000(/1)?");
  private static final int MAX_FORMATS = 128;

  private final Lines session = new Lines(new ArrayList<>());
  private final List<Section> sections = new ArrayList<>();

  SdpReader(String text) {
    Lines current = session;
    for (String raw : text.lines().toList()) {
      String line = BLANKS.matcher(raw.trim()).replaceAll(" ");
      if (line.startsWith("m=")) {
        current = open(line).lines();
      } else if (line.indexOf('=') == 1) {
        current.all().add(line);
      } else if (!line.isEmpty()) {
        throw new MalformedException("an SDP line is not of the form type=value");
      }
    }
    if (session.all().isEmpty() || !session.all().get(0).equals("v=0")) {
      throw new MalformedException("SDP does not begin with v=0");
    }
  }

  Lines session() {
    return session;
  }

  List<Section> sections() {
    return sections;
  }

  Optional<Speech> speech(Section section) {
    if (!section.isOpen("audio", "RTP/AVP")) {
      return Optional.empty();
    }
    Lines lines = section.lines();
    List<SpeechFormat> formats = new ArrayList<>();
    for (String type : section.formats().stream().distinct().toList()) {
      if (PAYLOAD_TYPE.matcher(type).matches()
          && AMR_WB.matcher(lines.after("a=rtpmap:" + type + " ").orElse("")).matches()) {
        String fmtp = lines.after("a=fmtp:" + type + " ").orElse("");
        FormatParameters.readSpeech(Integer.parseInt(type), fmtp).ifPresent(formats::add);
      }
    }
    Direction direction = lines.direction().or(session::direction).orElse(Direction.SENDRECV);
    return formats.isEmpty()
        ? Optional.empty()
        : unicast(section).map(address -> new Speech(address, direction, formats));
  }

  Optional<FloorChannel> floor(Section section) {
    if (!section.isOpen("application", "udp")
        || !section.formats().get(0).equalsIgnoreCase("MCPTT")) {
      return Optional.empty();
    }
    FloorParameters parameters =
        FormatParameters.readFloor(section.lines().after("a=fmtp:MCPTT").orElse(""));
    return unicast(section).map(address -> new FloorChannel(address, parameters));
  }

  private Section open(String line) {
    Matcher media = MEDIA.matcher(line);
    if (!media.matches() || Integer.parseInt(media.group(2)) > 65535) {
      throw new MalformedException("an SDP m= line needs a media type, port, protocol and format");
    }
    if (sections.size() == SessionDescription.MAX_STREAMS) {
      throw new MalformedException(
          "SDP has more than " + SessionDescription.MAX_STREAMS + " m= lines");
    }
    List<String> formats = List.of(media.group(4).split(" ", -1));
    if (formats.size() > MAX_FORMATS) {
      throw new MalformedException("an SDP m= line has more than " + MAX_FORMATS + " formats");
    }
    int port = Integer.parseInt(media.group(2));
    Section section =
        new Section(media.group(1), port, media.group(3), formats, new Lines(new ArrayList<>()));
    sections.add(section);
    return section;
  }

  Optional<InetSocketAddress> unicast(Section section) {
    String line =
        section
            .lines()
            .after("c=")
            .or(() -> session.after("c="))
            .orElseThrow(() -> new MalformedException("an SDP stream has no c= line"));
    Matcher connection = CONNECTION.matcher(line);
    if (!connection.matches()) {
      throw new MalformedException("an SDP c= line is not IN IP4 or IN IP6 with an address");
    }
    InetAddress address = literal(connection.group(1));
    return address.isMulticastAddress()
        ? Optional.empty()
        : Optional.of(new InetSocketAddress(address, section.port()));
  }

  private static InetAddress literal(String text) {
    String cause = "the address in an SDP c= line is not an IP address";
    Matcher four = IPV4.matcher(text);
    Matcher six = IPV6.matcher(text);
    try {
      if (six.matches()) {
        // The JDK never looks up a name that stands in brackets.
        return InetAddress.getByName("[" + six.group(1) + "]");
      }
      if (!four.matches()) {
        throw new MalformedException(cause);
      }
      byte[] octets = new byte[4];
      for (int i = 0; i < octets.length; i++) {
        int octet = Integer.parseInt(four.group(i + 1));
        if (octet > 255) {
          throw new MalformedException(cause);
        }
        octets[i] = (byte) octet;
      }
      return InetAddress.getByAddress(octets);
    } catch (UnknownHostException e) {
      throw new MalformedException(cause, e);
    }
  }
}
