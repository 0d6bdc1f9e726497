@set register_ids
From: <{identity}>;tag=reg-{spi}
To: <{identity}>
Call-ID: register-{id}
CSeq: {cseq} REGISTER
@set register_via Via: SIP/2.0/{via} {ue}:{ue_server};branch=z9hG4bK-register-{spi}-{cseq};rport
@set register
REGISTER sip:{domain} SIP/2.0
{register_via}
Max-Forwards: 70
{register_ids}
Contact: <sip:{user}@{ue}:{ue_server}{sos}>;{instance};{icsi}
Expires: 600000
Supported: path, gruu
@set register_accepted
SIP/2.0 200 OK
{register_via}
{register_ids}
Contact: <sip:{user}@{ue}:{ue_server}{sos}>;{instance};expires=600000{gruu}
P-Associated-URI: <{identity}>
{service_route}
Content-Length: 0
