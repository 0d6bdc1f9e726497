# The INVITE, and the pieces that the later messages of its dialog are made of.
@set top_via Via: SIP/2.0/{via} {ue}:{ue_server};branch=z9hG4bK-{method}-{spi}-{cseq};rport
@set dialog
From: {from};tag=ue-{spi}
To: <{target}>;tag=net-{spi}
Call-ID: call-{id}
CSeq: {cseq} {method}
@set request
{method} {peer} SIP/2.0
{top_via}
Max-Forwards: 70
Route: <sip:{pcscf}:{net_server};lr>, <{core}>
{dialog}
@set response
{top_via}
{dialog}
@set establishing
{response}
Record-Route: <{core}>, <sip:{pcscf}:{net_server};lr>
Contact: <{peer}>
P-Asserted-Identity: <{asserted}>
@set network_ids
Via: SIP/2.0/{via} {pcscf}:{net_server};branch=z9hG4bK-net-{method}-{spi}
Via: SIP/2.0/UDP psap.example.net;branch=z9hG4bK-peer-{method}
From: <{target}>;tag=net-{spi}
To: {from};tag=ue-{spi}
Call-ID: call-{id}
CSeq: {network_cseq} {method}
@set method INVITE
@set cseq 1
@send {leg}INVITE {up}
INVITE {target} SIP/2.0
{top_via}
Max-Forwards: 70
Route: {preloaded_route}
From: {from};tag=ue-{spi}
To: <{target}>
Call-ID: call-{id}
CSeq: 1 INVITE
Contact: {contact}
{identity_header}
{sec_agree}
Supported: 100rel
Accept: {accept}
Accept-Contact: *;{icsi}
P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mmtel
P-Access-Network-Info: {access}
{location_headers}
{extra_headers}
Content-Type: {content_type}
Content-Length: {length}

{body}
@send {leg}100 {down}
SIP/2.0 100 Trying
{top_via}
From: {from};tag=ue-{spi}
To: <{target}>
Call-ID: call-{id}
CSeq: 1 INVITE
Content-Length: 0
