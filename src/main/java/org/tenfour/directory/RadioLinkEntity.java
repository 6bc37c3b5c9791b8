package org.tenfour.directory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A radio link's row. */
@Entity
@Table(name = "directory_radio_link")
final class RadioLinkEntity {
  @Id private String name;
  private String document;

  RadioLinkEntity() {}

  RadioLinkEntity(RadioLink link) {
    name = link.name();
    ObjectNode json = RadioLinkJson.write(link);
    link.gateway().writeSecrets(json);
    document = json.toString();
  }

  RadioLink toLink(String domain) {
    return Documents.read(
        "radio link " + name, document, json -> RadioLinkJson.read(name, json, domain, null));
  }
}
