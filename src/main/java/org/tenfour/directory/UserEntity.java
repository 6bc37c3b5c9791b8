package org.tenfour.directory;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;
import org.tenfour.directory.Credentials.AkaKeys;
import org.tenfour.directory.Credentials.Digests;

/** A user's row. The identities are repeated outside the document to be kept unique. */
@Entity
@Table(name = "directory_user")
final class UserEntity {
  @Id private String name;

  @Column(name = "mcptt_id")
  private String mcpttId;

  @Column(name = "public_id")
  private String publicId;

  @Column(name = "md5_plain")
  private @Nullable String md5Plain;

  @Column(name = "md5_qualified")
  private @Nullable String md5Qualified;

  @Column(name = "sha256_plain")
  private @Nullable String sha256Plain;

  @Column(name = "sha256_qualified")
  private @Nullable String sha256Qualified;

  @Column(name = "aka_k")
  private @Nullable String akaK;

  @Column(name = "aka_opc")
  private @Nullable String akaOpc;

  private String document;

  UserEntity() {}

  UserEntity(User user) {
    name = user.name();
    mcpttId = user.id().uri();
    publicId = user.publicId().uri();
    document = UserJson.write(user).toString();
    Digests digests = user.credentials().digests();
    if (digests != null) {
      md5Plain = digests.md5Plain();
      md5Qualified = digests.md5Qualified();
      sha256Plain = digests.sha256Plain();
      sha256Qualified = digests.sha256Qualified();
    }
    AkaKeys aka = user.credentials().aka();
    if (aka != null) {
      akaK = aka.k();
      akaOpc = aka.opc();
    }
  }

  User toUser(String domain) {
    Digests digests =
        md5Plain == null || md5Qualified == null || sha256Plain == null || sha256Qualified == null
            ? null
            : new Digests(md5Plain, md5Qualified, sha256Plain, sha256Qualified);
    AkaKeys aka = akaK == null || akaOpc == null ? null : new AkaKeys(akaK, akaOpc);
    return Documents.read(
        "user " + name,
        document,
        json -> UserJson.read(name, json, domain, new Credentials(digests, aka)));
  }
}
