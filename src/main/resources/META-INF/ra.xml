<?xml version="1.0" encoding="UTF-8"?>
<connector xmlns="https://jakarta.ee/xml/ns/jakartaee"
           xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
           xsi:schemaLocation="https://jakarta.ee/xml/ns/jakartaee https://jakarta.ee/xml/ns/jakartaee/connector_2_1.xsd"
           version="2.1" metadata-complete="true">
  <display-name>Tenfour media</display-name>
  <vendor-name>Tenfour</vendor-name>
  <eis-type>Floor control and RTP</eis-type>
  <resourceadapter-version>1</resourceadapter-version>
  <resourceadapter>
    <resourceadapter-class>org.tenfour.media.adapter.MediaResourceAdapter</resourceadapter-class>
    <config-property>
      <description>The number of event loops; 0 for one on each processor.</description>
      <config-property-name>Loops</config-property-name>
      <config-property-type>java.lang.Integer</config-property-type>
      <config-property-value>0</config-property-value>
    </config-property>
    <config-property>
      <description>Use epoll and sendmmsg where they exist. NIO is used otherwise.</description>
      <config-property-name>Epoll</config-property-name>
      <config-property-type>java.lang.Boolean</config-property-type>
      <config-property-value>true</config-property-value>
    </config-property>
    <outbound-resourceadapter>
      <connection-definition>
        <managedconnectionfactory-class>org.tenfour.media.adapter.MediaManagedConnectionFactory</managedconnectionfactory-class>
        <connectionfactory-interface>org.tenfour.media.MediaConnectionFactory</connectionfactory-interface>
        <connectionfactory-impl-class>org.tenfour.media.adapter.ManagedSessions</connectionfactory-impl-class>
        <connection-interface>org.tenfour.media.MediaSession</connection-interface>
        <connection-impl-class>org.tenfour.media.adapter.SessionHandle</connection-impl-class>
      </connection-definition>
      <transaction-support>NoTransaction</transaction-support>
      <reauthentication-support>false</reauthentication-support>
    </outbound-resourceadapter>
  </resourceadapter>
</connector>
