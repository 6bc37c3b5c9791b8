package org.tenfour.admin;

import java.util.stream.Stream;
import org.tenfour.admin.Problem.Kind;
import org.tenfour.directory.AlertArea;
import org.tenfour.directory.FunctionalAlias;
import org.tenfour.directory.Group;
import org.tenfour.directory.Partner;
import org.tenfour.directory.RadioLink;
import org.tenfour.directory.StoredDirectory;
import org.tenfour.directory.User;
import org.tenfour.wire.MalformedException;
import org.tenfour.wire.id.McpttId;

/** Finds the entry of the directory that a request names, or throws the 404. */
record Entries(StoredDirectory directory) {
  User user(String name) {
    return directory.view().userNamed(name).orElseThrow(() -> absent("user", name));
  }

  /** From a name or an MCPTT ID, since what a user left behind may outlast the entry. */
  McpttId userId(String nameOrId) {
    try {
      return nameOrId.contains(":") ? new McpttId(nameOrId) : userOrRadio(nameOrId);
    } catch (MalformedException e) {
      throw new Problem(Kind.BAD_REQUEST, String.valueOf(e.getMessage()));
    }
  }

  Group group(String name) {
    return directory.view().groupNamed(name).orElseThrow(() -> absent("group", name));
  }

  FunctionalAlias alias(String name) {
    return directory.view().aliasNamed(name).orElseThrow(() -> absent("functional alias", name));
  }

  AlertArea alertArea(String name) {
    return directory.view().alertAreaNamed(name).orElseThrow(() -> absent("alert area", name));
  }

  Partner partner(String domain) {
    return directory.view().partner(domain).orElseThrow(() -> absent("partner", domain));
  }

  RadioLink radioLink(String name) {
    return directory.view().radioLinkNamed(name).orElseThrow(() -> absent("radio link", name));
  }

  /** A radio needs no entry, and goes by the name that its link gives it. */
  McpttId userOrRadio(String name) {
    return directory
        .view()
        .userNamed(name)
        .map(User::id)
        .or(
            () ->
                directory.view().radioLinks().stream()
                    .flatMap(
                        link ->
                            Stream.concat(Stream.of(link.user()), link.units().values().stream()))
                    .filter(radio -> radio.written().equals(name))
                    .map(RadioLink.Named::id)
                    .findFirst())
        .orElseThrow(() -> absent("user", name));
  }

  static Problem absent(String kind, String name) {
    return new Problem(Kind.NOT_FOUND, "there is no " + kind + " named " + name);
  }
}
