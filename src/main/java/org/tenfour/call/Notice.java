package org.tenfour.call;

import java.util.List;
import java.util.stream.Stream;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;
import org.tenfour.wire.xml.McpttInfo;
import org.tenfour.wire.xml.McpttParam;

/**
 * Something that a user is told, in a call or outside one.
 *
 * @param attachments further documents, such as the location that goes with an alert
 */
public record Notice(McpttInfo info, List<Part> attachments) {
  public static final Notice EMPTY = new Notice(McpttInfo.EMPTY);

  public Notice {
    attachments = List.copyOf(attachments);
  }

  public Notice(McpttInfo info) {
    this(info, List.of());
  }

  public <T> Notice with(McpttParam<T> param, T value) {
    return new Notice(info.with(param, value), attachments);
  }

  public Notice with(Part attachment) {
    return new Notice(info, Stream.concat(attachments.stream(), Stream.of(attachment)).toList());
  }

  /** The leading parts, then the mcptt-info, then the attachments. */
  public Body body(Part... leading) {
    return Body.of(
        Stream.of(List.of(leading), List.of(info.toPart()), attachments)
            .flatMap(List::stream)
            .toList());
  }
}
