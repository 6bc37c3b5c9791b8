package org.tenfour.publication;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.tenfour.wire.id.ClientId;
import org.tenfour.wire.id.McpttId;

/** The stored form of a {@link Publication}. */
@Entity
@Table(name = "publication")
final class PublicationRow {
  @Id private String tag;

  @SuppressWarnings("UnusedVariable") // read by queries
  private String event;

  @Column(name = "mcptt_id")
  private String user;

  @Column(name = "client_id")
  private String client;

  private int place;
  private long expires;
  private String content;

  PublicationRow() {}

  <T> PublicationRow(EventPackage<T> kind, McpttId user, int place, Publication<T> publication) {
    this.tag = publication.tag();
    this.event = kind.name();
    this.user = user.uri();
    this.client = publication.client().text();
    this.place = place;
    this.expires = publication.expires().toEpochMilli();
    this.content = kind.encode(publication.state());
  }

  McpttId user() {
    return new McpttId(user);
  }

  int place() {
    return place;
  }

  <T> Publication<T> publication(EventPackage<T> kind) {
    return new Publication<>(
        new ClientId(client), tag, Instant.ofEpochMilli(expires), kind.decode(content));
  }
}
