package org.tenfour.directory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tenfour.settings.Keys;
import org.tenfour.settings.Settings;
import org.tenfour.tls.Certificates;
import org.tenfour.wire.id.PublicId;
import org.tenfour.wire.sip.Transport;

/** A partner as JSON, for the REST API and for the database. */
public final class PartnerJson {
  private PartnerJson() {}

  public static ObjectNode write(Partner partner) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("domain", partner.domain())
        .put("address", partner.address().toString())
        .put("controllingPsi", partner.controllingPsi())
        .put("terminatingPsi", partner.terminatingPsi())
        .put("ambientListening", partner.ambientListening())
        .put("remoteInitiation", partner.remoteInitiation())
        .put("forceAutoAnswer", partner.forceAutoAnswer())
        .put("controlsPrivateCalls", partner.controlsPrivateCalls())
        .put(
            "certificate",
            partner.certificates().isEmpty() ? null : Certificates.write(partner.certificates()));
  }

  static Partner read(String domain, JsonNode json, Settings ours) {
    Fields fields = new Fields(json, "$");
    if (domain.length() > 152 || !domain.matches(PartnerAddress.DOMAIN_NAME)) {
      throw fields.invalid("domain", "expected a domain name of up to 152 characters");
    }
    if (!fields.text("domain").orElse(domain).equalsIgnoreCase(domain)) {
      throw fields.invalid("domain", "differs from the domain in the URL, " + domain);
    }
    Optional<PartnerAddress> address = fields.identity("address", PartnerAddress::parse);
    String controlling =
        service(fields, "controllingPsi", ours.get(Keys.PSI_CONTROLLING) + "@" + domain);
    String terminating =
        service(fields, "terminatingPsi", ours.get(Keys.PSI_TERMINATING) + "@" + domain);
    List<X509Certificate> certificates =
        fields.identity("certificate", Certificates::read).orElse(List.of());
    boolean ambientListening = fields.flag("ambientListening").orElse(false);
    boolean remoteInitiation = fields.flag("remoteInitiation").orElse(false);
    boolean forceAutoAnswer = fields.flag("forceAutoAnswer").orElse(false);
    boolean controls = fields.flag("controlsPrivateCalls").orElse(false);
    fields.ignore("status");
    fields.refuseOthers("field");
    boolean secure =
        address.orElseThrow(() -> fields.invalid("address", "is required")).transport()
            == Transport.TLS;
    if (secure == certificates.isEmpty()) {
      throw fields.invalid(
          "certificate",
          secure
              ? "is required over TLS: the partner's tls/server.pem, or its authority's certificate"
              : "needs an address with sips: or transport=tls");
    }
    return new Partner(
        domain,
        address.get(),
        controlling,
        terminating,
        certificates,
        ambientListening,
        remoteInitiation,
        forceAutoAnswer,
        controls);
  }

  private static String service(Fields fields, String name, String fallback) {
    String uri = fields.identity(name, PublicId::new).map(PublicId::uri).orElse("sip:" + fallback);
    if (!uri.startsWith("sip:")) {
      throw fields.invalid(name, "expected a sip: URI");
    }
    return uri;
  }

  /**
   * A partner that owned one of our identities could speak for it, and so for another partner's.
   */
  static void checkAgainst(Partner partner, String ourDomain, List<Partner> partners) {
    if (partner.domain().equals(ourDomain)) {
      throw new InvalidEntryException("$.domain", "is this server's own domain");
    }
    for (var field :
        Map.of(
                "$.controllingPsi",
                partner.controllingPsi(),
                "$.terminatingPsi",
                partner.terminatingPsi())
            .entrySet()) {
      if (Partner.domainOf(field.getValue()).equals(ourDomain)) {
        throw new InvalidEntryException(field.getKey(), "is in this server's own domain");
      }
    }
    for (Partner other : partners) {
      if (!other.domain().equals(partner.domain())) {
        requireApart(partner, other, other);
        requireApart(other, partner, other);
      }
    }
  }

  private static void requireApart(Partner one, Partner another, Partner holder) {
    for (String uri : List.of(one.controllingPsi(), one.terminatingPsi())) {
      if (Partner.domainOf(uri).equals(another.domain())) {
        throw new IdentityTakenException(uri, "partner " + holder.domain());
      }
    }
  }
}
