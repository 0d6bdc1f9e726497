# A phone in the test network 001/01, and values that most calls share.
@set transport udp
@set via UDP
@set emergency_ip 192.0.2.10
@set ordinary_ip 192.0.2.20
@set pcscf 192.0.2.1
@set sdp_address IP4 {ue}
@set domain ims.mnc001.mcc001.3gppnetwork.org
@set user +15550100001
@set identity sip:{user}@{domain}
@set private_identity 001010000000001@{domain}
@set imei 00499901-064000-0
@set instance +sip.instance="<urn:gsma:imei:{imei}>"
@set icsi +g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel"
@set access 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000101
@set up {transport} {ue}:{ue_client} {pcscf}:{net_server}
@set down {transport} {pcscf}:{net_client} {ue}:{ue_server}
@set contact <sip:{user}@{ue}:{ue_server}>;{instance};{icsi}
@set gruu
@set keys
@set cipher null
@set direction sendrecv
@set sdp_version 1
@set extra_headers
@set answer_body
@set answer_headers
@set accept application/sdp, application/3gpp-ims+xml
@set sdp
v=0
o=- 1000 {sdp_version} IN {sdp_address}
s=-
c=IN {sdp_address}
t=0 0
m=audio 40000 RTP/AVP 96 97 98
b=AS:49
a=rtpmap:96 AMR-WB/16000/1
a=rtpmap:97 AMR/8000/1
a=rtpmap:98 EVS/16000
a={direction}
@set content_type application/sdp
@set body {sdp}
@set location_headers
@set location_part
@include emergency.sip
@include unprotected.sip
