package org.tenfour.directory;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A functional alias's row. The identity is repeated outside the document to be kept unique. */
@Entity
@Table(name = "directory_alias")
final class AliasEntity {
  @Id private String name;

  @Column(name = "alias_id")
  private String aliasId;

  private String document;

  AliasEntity() {}

  AliasEntity(FunctionalAlias alias) {
    name = alias.name();
    aliasId = alias.id().uri();
    document = AliasJson.write(alias).toString();
  }

  FunctionalAlias toAlias(String domain) {
    return Documents.read(
        "functional alias " + name, document, json -> AliasJson.read(name, json, domain));
  }
}
