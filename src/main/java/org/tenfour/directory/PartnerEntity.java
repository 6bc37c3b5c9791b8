package org.tenfour.directory;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.tenfour.settings.Settings;

/** A partner's row. */
@Entity
@Table(name = "directory_partner")
final class PartnerEntity {
  @Id private String name;
  private String document;

  PartnerEntity() {}

  PartnerEntity(Partner partner) {
    name = partner.domain();
    document = PartnerJson.write(partner).toString();
  }

  Partner toPartner(Settings ours) {
    return Documents.read("partner " + name, document, json -> PartnerJson.read(name, json, ours));
  }
}
