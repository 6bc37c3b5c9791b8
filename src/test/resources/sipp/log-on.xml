<!-- Steps: register, publish the service settings, and affiliate. -->
<send retrans="500"><![CDATA[
  REGISTER sip:mcptt.example SIP/2.0
  Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
  Max-Forwards: 70
  From: <sip:[service]@mcptt.example>;tag=[pid]
  To: <sip:[service]@mcptt.example>
  Call-ID: register///[call_id]
  CSeq: 1 REGISTER
  Contact: <sip:[service]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
  Expires: 600000
  Content-Length: 0

]]></send>
<recv response="401" auth="true">
  <action>
    <ereg search_in="hdr" header="WWW-Authenticate:" regexp="algorithm=@ALGORITHM@" check_it="true" assign_to="seen"/>
  </action>
</recv>
<send retrans="500"><![CDATA[
  REGISTER sip:mcptt.example SIP/2.0
  Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
  Max-Forwards: 70
  From: <sip:[service]@mcptt.example>;tag=[pid]
  To: <sip:[service]@mcptt.example>
  Call-ID: register///[call_id]
  CSeq: 2 REGISTER
  Contact: <sip:[service]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
  Expires: 600000
  [authentication @SECRETS@]
  Content-Length: 0

]]></send>
<recv response="200">
  <action>
    <ereg search_in="hdr" header="Contact:" regexp="expires=600000" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="P-Associated-URI:" regexp="@mcptt.example" check_it="true" assign_to="seen"/>
  </action>
</recv>
<send retrans="500"><![CDATA[
  PUBLISH sip:mcptt@mcptt.example SIP/2.0
  Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
  Max-Forwards: 70
  From: <sip:[service]@mcptt.example>;tag=[pid]
  To: <sip:[service]@mcptt.example>
  Call-ID: poc-settings///[call_id]
  CSeq: 1 PUBLISH
  P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
  Event: poc-settings
  Expires: 4294967295
  Content-Type: multipart/mixed;boundary=part
  Content-Length: [len]

  --part
  Content-Type: application/vnd.3gpp.mcptt-info+xml

  <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
  <mcptt-request-uri type="Normal"><mcpttURI>sip:[service]@mcptt.example</mcpttURI></mcptt-request-uri>
  <mcptt-client-id type="Normal"><mcpttString>sipp-[service]</mcpttString></mcptt-client-id>
  </mcptt-Params></mcpttinfo>
  --part
  Content-Type: application/poc-settings+xml

  <poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings"><entity id="sipp-[service]">
  <am-settings><answer-mode>automatic</answer-mode></am-settings>
  </entity></poc-settings>
  --part--
]]></send>
<recv response="200">
  <action>
    <ereg search_in="hdr" header="Expires:" regexp="^ *4294967295$" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="SIP-ETag:" regexp="[[:alnum:]]" check_it="true" assign_to="seen"/>
  </action>
</recv>
<send retrans="500"><![CDATA[
  PUBLISH sip:mcptt@mcptt.example SIP/2.0
  Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
  Max-Forwards: 70
  From: <sip:[service]@mcptt.example>;tag=[pid]
  To: <sip:[service]@mcptt.example>
  Call-ID: presence///[call_id]
  CSeq: 1 PUBLISH
  P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
  Event: presence
  Expires: 4294967295
  Content-Type: multipart/mixed;boundary=part
  Content-Length: [len]

  --part
  Content-Type: application/vnd.3gpp.mcptt-info+xml

  <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
  <mcptt-request-uri type="Normal"><mcpttURI>sip:[service]@mcptt.example</mcpttURI></mcptt-request-uri>
  </mcptt-Params></mcpttinfo>
  --part
  Content-Type: application/pidf+xml

  <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:m="urn:3gpp:ns:mcpttPresInfo:1.0" entity="sip:[service]@mcptt.example">
  <tuple id="sipp-[service]"><status><m:affiliation group="sip:[group]@mcptt.example"/></status></tuple>
  <m:p-id>1</m:p-id>
  </presence>
  --part--
]]></send>
<recv response="200">
  <action>
    <ereg search_in="hdr" header="Expires:" regexp="^ *4294967295$" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="SIP-ETag:" regexp="[[:alnum:]]" check_it="true" assign_to="seen"/>
  </action>
</recv>
