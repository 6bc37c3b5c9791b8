package org.tenfour.wire.xml;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.mime.Body;
import org.tenfour.wire.mime.Part;

/** The service settings of a user's clients (RFC 4354, TS 24.379 7.4.1). */
public record PocSettings(List<Entity> entities) {
  public static final String MEDIA_TYPE = "application/poc-settings+xml";

  private static final Pattern INDEX = Pattern.compile("\\d{1,9}");

  /**
   * The settings of one client.
   *
   * @param id should be the client ID; empty when the client gave none
   * @param profileIndex the selected user profile
   */
  public record Entity(
      String id, @Nullable AnswerMode answerMode, @Nullable Integer profileIndex) {}

  public PocSettings {
    entities = List.copyOf(entities);
  }

  public static PocSettings read(byte[] bytes) {
    XmlElement root = XmlReader.read(bytes, "poc-settings");
    return new PocSettings(root.children("entity").map(PocSettings::entity).toList());
  }

  public static Optional<PocSettings> in(Body body) {
    return body.part(MEDIA_TYPE).map(part -> read(part.bytes()));
  }

  /** What a client published: the entity with its ID or, as RFC 4354 allows any ID, the first. */
  public Optional<Entity> publishedBy(@Nullable ClientId client) {
    return entities.stream()
        .filter(entity -> client != null && entity.id().equals(client.text()))
        .findFirst()
        .or(() -> entities.stream().findFirst());
  }

  public Part toPart() {
    XmlElement root =
        XmlElement.of("poc-settings", entities.stream().map(PocSettings::element).toList())
            .with("xmlns", "urn:oma:params:xml:ns:poc:poc-settings")
            .with("xmlns:mcs10Set", "urn:3gpp:mcsSettings:1.0");
    return new Part(MEDIA_TYPE, XmlWriter.write(root));
  }

  private static Entity entity(XmlElement element) {
    Optional<String> index =
        element
            .textOf("user-profile-index")
            .or(() -> element.textOf("selected-user-profile-index"));
    if (index.isPresent() && !INDEX.matcher(index.get()).matches()) {
      throw new MalformedException("user-profile-index is not a number of at most 9 digits");
    }
    return new Entity(
        element.attribute("id").orElse(""),
        element.textOf("answer-mode").map(AnswerMode::read).orElse(null),
        index.map(Integer::valueOf).orElse(null));
  }

  private static XmlElement element(Entity entity) {
    List<XmlElement> settings = new ArrayList<>();
    AnswerMode mode = entity.answerMode();
    if (mode != null) {
      settings.add(XmlElement.of("am-settings", XmlElement.of("answer-mode", mode.text())));
    }
    Integer index = entity.profileIndex();
    if (index != null) {
      settings.add(
          XmlElement.of(
              "mcs10Set:selected-user-profile-index",
              XmlElement.of("mcs10Set:user-profile-index", index.toString())));
    }
    return XmlElement.of("entity", settings).with("id", entity.id());
  }
}
