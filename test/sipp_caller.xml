<?xml version="1.0" encoding="UTF-8"?>
<!-- An emergency call without registration, for SIPp's own answering scenario. -->
<scenario name="emergency caller">
  <send retrans="500"><![CDATA[
    INVITE urn:service:sos SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    Route: <sip:[remote_ip]:[remote_port];lr>
    From: Anonymous <sip:anonymous@anonymous.invalid>;tag=[pid]-[call_number]
    To: <urn:service:sos>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Contact: <sip:[local_ip]:[local_port]>;+sip.instance="<urn:gsma:imei:00499901-064000-0>"
    Supported: [supported]
    Accept: application/sdp, application/3gpp-ims+xml
    P-Access-Network-Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000101
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 96
    b=AS:41
    a=rtpmap:96 AMR/8000
  ]]></send>
  <recv response="180" optional="true"/>
  <recv response="200" rrs="true"/>
  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    [last_From:]
    [last_To:]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    [last_From:]
    [last_To:]
    Call-ID: [call_id]
    CSeq: 2 BYE
    P-Access-Network-Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000101
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
</scenario>
