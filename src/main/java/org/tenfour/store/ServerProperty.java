package org.tenfour.store;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Optional;

/** A single named fact that the server keeps about itself. */
@Entity
@Table(name = "server_property")
public final class ServerProperty {
  @Id private String name;

  @Column(nullable = false)
  private String content;

  ServerProperty() {}

  private ServerProperty(String name, String content) {
    this.name = name;
    this.content = content;
  }

  public static Optional<String> get(EntityManager entities, String name) {
    return Optional.ofNullable(entities.find(ServerProperty.class, name)).map(row -> row.content);
  }

  public static void set(EntityManager entities, String name, String content) {
    entities.merge(new ServerProperty(name, content));
  }

  @Override
  public String toString() {
    return name;
  }
}
