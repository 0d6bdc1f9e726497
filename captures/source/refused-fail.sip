@include parts/lab.sip
@include parts/location.sip
@include parts/register-ipsec.sip
@include parts/invite.sip
@replace INVITE Geolocation-Routing: yes => Geolocation-Routing: no

@send 403 {down}
SIP/2.0 403 Forbidden
{response}
Warning: 399 ecscf.example.net "no PSAP for this cell"
Content-Length: 0

@send ACK {up}
ACK {target} SIP/2.0
{top_via}
Max-Forwards: 70
Route: {preloaded_route}
From: {from};tag=ue-{spi}
To: <{target}>;tag=net-{spi}
Call-ID: call-{id}
CSeq: 1 ACK
Content-Length: 0
