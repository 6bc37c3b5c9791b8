package org.tenfour.directory;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A group's row. The identity is repeated outside the document to be kept unique. */
@Entity
@Table(name = "directory_group")
final class GroupEntity {
  @Id private String name;

  @Column(name = "group_id")
  private String groupId;

  private String document;

  GroupEntity() {}

  GroupEntity(Group group) {
    name = group.name();
    groupId = group.id().uri();
    document = GroupJson.write(group).toString();
  }

  Group toGroup(String domain) {
    return Documents.read("group " + name, document, json -> GroupJson.read(name, json, domain));
  }
}
