@set method BYE
@set network_cseq 2
@send {leg}network-BYE {down}
BYE sip:{user}@{ue}:{ue_server} SIP/2.0
{network_ids}
Max-Forwards: 69
Content-Length: 0
@send {leg}OK {up}
SIP/2.0 200 OK
{network_ids}
P-Access-Network-Info: {access}
Content-Length: 0
