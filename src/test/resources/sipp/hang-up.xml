<!-- Steps: check the answer to the INVITE, acknowledge it, and hang up. -->
<recv response="100"/>
<recv response="200" rrs="true">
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
    <ereg search_in="hdr" header="Require:" regexp="timer" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="Session-Expires:" regexp="1800;refresher=uac" check_it="true" assign_to="seen"/>
    <ereg search_in="body" regexp="a=fmtp:MCPTT .*mc_granted" check_it="true" assign_to="seen"/>
    <ereg search_in="body" regexp="a=fmtp:MCPTT .*mc_implicit_request" check_it="true" assign_to="seen"/>
    <ereg search_in="hdr" header="CSeq:" regexp="[0-9]+" assign_to="sequence"/>
  </action>
</recv>
<send><![CDATA[
  ACK [next_url] SIP/2.0
  Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
  Max-Forwards: 70
  From: <sip:[service]@mcptt.example>;tag=[pid]
  [last_To:]
  Call-ID: call///[call_id]
  CSeq: [$sequence] ACK
  [routes]
  Content-Length: 0

]]></send>
<send retrans="500"><![CDATA[
  BYE [next_url] SIP/2.0
  Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
  Max-Forwards: 70
  From: <sip:[service]@mcptt.example>;tag=[pid]
  [last_To:]
  Call-ID: call///[call_id]
  CSeq: 3 BYE
  [routes]
  Content-Length: 0

]]></send>
<recv response="200">
  <action>
    <ereg search_in="hdr" header="CSeq:" regexp="3 BYE" check_it="true" assign_to="seen"/>
  </action>
</recv>
