package org.tenfour.audit;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

/** The stored form of a {@link Deed}. */
@Entity
@Table(name = "audit_entry")
final class AuditRow {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private long id;

  private long recorded;
  private String actor;
  private String deed;
  private String subject;
  private String outcome;
  private String detail;

  AuditRow() {}

  AuditRow(Instant time, Deed what) {
    recorded = time.toEpochMilli();
    actor = what.actor();
    deed = what.action();
    subject = what.subject();
    outcome = what.outcome().name();
    detail = what.detail();
  }

  AuditLog.Entry entry() {
    return new AuditLog.Entry(
        id,
        Instant.ofEpochMilli(recorded),
        new Deed(actor, deed, subject, Deed.Outcome.valueOf(outcome), detail));
  }
}
