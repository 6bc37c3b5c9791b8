<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.2">
  <!-- Flyway owns the tables (db/migration). store.Database supplies the connections. -->
  <persistence-unit name="tenfour" transaction-type="RESOURCE_LOCAL">
    <class>org.tenfour.store.ServerProperty</class>
    <class>org.tenfour.directory.UserEntity</class>
    <class>org.tenfour.directory.GroupEntity</class>
    <class>org.tenfour.directory.AliasEntity</class>
    <class>org.tenfour.directory.AlertAreaEntity</class>
    <class>org.tenfour.directory.PartnerEntity</class>
    <class>org.tenfour.directory.RadioLinkEntity</class>
    <class>org.tenfour.publication.PublicationRow</class>
    <class>org.tenfour.affiliation.PartnerAffiliationRow</class>
    <class>org.tenfour.alias.HoldingRow</class>
    <class>org.tenfour.call.priority.PriorityRow</class>
    <class>org.tenfour.audit.AuditRow</class>
    <exclude-unlisted-classes>true</exclude-unlisted-classes>
    <shared-cache-mode>NONE</shared-cache-mode>
    <validation-mode>NONE</validation-mode>
    <properties>
      <property name="hibernate.archive.scanner" value="org.hibernate.boot.archive.scan.internal.DisabledScanner"/>
      <property name="hibernate.xml_mapping_enabled" value="false"/>
      <property name="hibernate.jpa.metamodel.population" value="ignoreUnsupported"/>
      <property name="hibernate.jpa.static_metamodel.population" value="disabled"/>
      <property name="hibernate.jdbc.batch_size" value="100"/>
    </properties>
  </persistence-unit>
</persistence>
