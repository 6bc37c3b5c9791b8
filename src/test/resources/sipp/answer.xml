<!-- Steps: check the server's INVITE, accept it, and take the BYE. -->
<recv request="INVITE">
  <action>
    <ereg search_in="hdr" header="Contact:" regexp="sip:mcptt@mcptt.example;gr=" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="Contact:" regexp=";isfocus" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="Contact:" regexp=";\+g.3gpp.mcptt" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="P-Asserted-Identity:" regexp="sip:mcptt@mcptt.example" check_it="true" assign_to="seen"/>
    <ereg search_in="body" regexp="c=IN IP4 127.0.0.1" check_it="true" assign_to="seen"/>
    <ereg search_in="body" regexp="m=audio [1-9][0-9]* RTP/AVP 96" check_it="true" assign_to="seen"/>
    <ereg search_in="body" regexp="a=rtpmap:96 AMR-WB/16000" check_it="true" assign_to="seen"/>
    <ereg search_in="body" regexp="i=speech" check_it="true" assign_to="seen"/>
    <ereg search_in="body" regexp="m=application [1-9][0-9]* udp MCPTT" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="Answer-Mode:" regexp="Auto" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="P-Asserted-Service:" regexp="urn:urn-7:3gpp-service.ims.icsi.mcptt" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="Accept-Contact:" regexp="g.3gpp.mcptt;require;explicit" check_it="true" assign_to="seen"/>
    <ereg search_in="body" regexp="session-type>prearranged" check_it="true" assign_to="seen"/>
    <ereg search_in="body" regexp="mcptt-calling-user-id.*sip:caller-" check_it="true" assign_to="seen"/>
    <ereg search_in="body" regexp="mcptt-calling-group-id.*sip:group-" check_it="true" assign_to="seen"/>
  </action>
</recv>
<send retrans="500"><![CDATA[
  SIP/2.0 200 OK
  [last_Via:]
  [last_Record-Route:]
  [last_From:]
  [last_To:];tag=[pid]
  [last_Call-ID:]
  [last_CSeq:]
  Contact: <sip:[service]@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"
  Require: timer
  Session-Expires: 1800;refresher=uas
  Content-Type: application/sdp
  Content-Length: [len]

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
  a=fmtp:MCPTT mc_queueing
]]></send>
<recv request="ACK"/>
<recv request="BYE">
  <action>
    <ereg search_in="hdr" header="P-Asserted-Identity:" regexp="sip:mcptt@mcptt.example" check_it="true" assign_to="seen"/>
  </action>
</recv>
<send><![CDATA[
  SIP/2.0 200 OK
  [last_Via:]
  [last_Record-Route:]
  [last_From:]
  [last_To:]
  [last_Call-ID:]
  [last_CSeq:]
  Content-Length: 0

]]></send>
<nop><action><log message="released"/></action></nop>
