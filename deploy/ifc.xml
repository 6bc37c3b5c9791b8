<?xml version="1.0" encoding="UTF-8"?>
<!-- A service profile (TS 29.228 annex E) for one MCPTT user. Replace the identities and ServerName. -->
<IMSSubscription>
  <PrivateID>alice@mcptt.example</PrivateID>
  <ServiceProfile>
    <PublicIdentity>
      <Identity>sip:alice@mcptt.example</Identity>
    </PublicIdentity>

    <!-- Every registration, refresh and de-registration, with the client's request and its answer. -->
    <InitialFilterCriteria>
      <Priority>10</Priority>
      <TriggerPoint>
        <ConditionTypeCNF>1</ConditionTypeCNF>
        <SPT>
          <Group>0</Group>
          <Method>REGISTER</Method>
        </SPT>
      </TriggerPoint>
      <ApplicationServer>
        <ServerName>sip:192.0.2.10:5060</ServerName>
        <DefaultHandling>0</DefaultHandling>
        <Extension>
          <IncludeRegisterRequest/>
          <IncludeRegisterResponse/>
        </Extension>
      </ApplicationServer>
    </InitialFilterCriteria>

    <!-- What the user sends to the participating function, or for the MCPTT service. -->
    <InitialFilterCriteria>
      <Priority>20</Priority>
      <TriggerPoint>
        <ConditionTypeCNF>1</ConditionTypeCNF>
        <SPT>
          <Group>0</Group>
          <SessionCase>0</SessionCase>
        </SPT>
        <SPT>
          <ConditionNegated>1</ConditionNegated>
          <Group>1</Group>
          <Method>REGISTER</Method>
        </SPT>
        <SPT>
          <Group>2</Group>
          <RequestURI>mcptt@mcptt\.example</RequestURI>
        </SPT>
        <SPT>
          <Group>2</Group>
          <SIPHeader>
            <Header>P-Asserted-Service</Header>
            <Content>urn:urn-7:3gpp-service\.ims\.icsi\.mcptt</Content>
          </SIPHeader>
        </SPT>
      </TriggerPoint>
      <ApplicationServer>
        <ServerName>sip:192.0.2.10:5060</ServerName>
        <DefaultHandling>1</DefaultHandling>
      </ApplicationServer>
    </InitialFilterCriteria>
  </ServiceProfile>
</IMSSubscription>
