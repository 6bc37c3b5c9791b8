package org.tenfour.directory;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** An emergency alert area's row. */
@Entity
@Table(name = "directory_alert_area")
final class AlertAreaEntity {
  @Id private String name;

  private String document;

  AlertAreaEntity() {}

  AlertAreaEntity(AlertArea area) {
    name = area.name();
    document = AlertAreaJson.write(area).toString();
  }

  AlertArea toArea() {
    return Documents.read("alert area " + name, document, json -> AlertAreaJson.read(name, json));
  }
}
