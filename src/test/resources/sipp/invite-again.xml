<!-- Steps: take the challenge to the INVITE, and answer it. -->
<recv response="401" auth="true">
  <action>
    <ereg search_in="hdr" header="WWW-Authenticate:" regexp="algorithm=@ALGORITHM@" check_it="true" assign_to="seen"/>
  </action>
</recv>
<send><![CDATA[
  ACK sip:mcptt@mcptt.example SIP/2.0
  Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=z9hG4bK-invite-[pid]
  Max-Forwards: 70
  From: <sip:[service]@mcptt.example>;tag=[pid]
  To: <sip:mcptt@mcptt.example>[peer_tag_param]
  Call-ID: call///[call_id]
  CSeq: 1 ACK
  Content-Length: 0

]]></send>
<send retrans="500"><![CDATA[
  INVITE sip:mcptt@mcptt.example SIP/2.0
  Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
  Max-Forwards: 70
  From: <sip:[service]@mcptt.example>;tag=[pid]
  To: <sip:mcptt@mcptt.example>
  Call-ID: call///[call_id]
  CSeq: 2 INVITE
  Contact: <sip:[service]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
  [authentication @SECRETS@]
  Accept-Contact: *;+g.3gpp.mcptt;require;explicit
  Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
  P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
  Supported: timer
  Session-Expires: 1800
  Content-Type: multipart/mixed;boundary=part
  Content-Length: [len]

  --part
  Content-Type: application/sdp

  v=0
  o=- 1 1 IN IP4 [media_ip]
  s=-
  c=IN IP4 [media_ip]
  t=0 0
  m=audio [media_port] RTP/AVP 96
  i=speech
  a=rtpmap:96 AMR-WB/16000
  a=fmtp:96 octet-align=1
  m=application [floor_port] udp MCPTT
  a=fmtp:MCPTT mc_queueing;mc_priority=1;mc_granted;mc_implicit_request

  --part
  Content-Type: application/vnd.3gpp.mcptt-info+xml

  <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
  <session-type>prearranged</session-type>
  <mcptt-request-uri type="Normal"><mcpttURI>sip:[group]@mcptt.example</mcpttURI></mcptt-request-uri>
  <mcptt-client-id type="Normal"><mcpttString>sipp-[service]</mcpttString></mcptt-client-id>
  </mcptt-Params></mcpttinfo>
  --part--
]]></send>
