package org.tenfour.directory;

import java.util.Map;

/** A user's permissions: the defaults, except where the administrator said otherwise. */
public record Permissions(Map<Permission, Boolean> overrides) {
  public static final Permissions DEFAULT = new Permissions(Map.of());

  public Permissions {
    overrides = Map.copyOf(overrides);
  }

  public boolean allows(Permission permission) {
    return overrides.getOrDefault(permission, permission.byDefault());
  }
}
