@include parts/lab.sip
@include parts/ordinary.sip
@set leg
@set asserted tel:112
@include parts/register-ipsec.sip
@include parts/invite.sip
@send 183 {down}
SIP/2.0 183 Session Progress
{establishing}
Require: 100rel
RSeq: 7
Content-Length: 0
@set method PRACK
@set cseq 2
@send PRACK {up}
{request}
RAck: 7 1 INVITE
P-Access-Network-Info: {access}
Content-Length: 0
@send 200-PRACK {down}
SIP/2.0 200 OK
{response}
Content-Length: 0
@set cseq 3
@include parts/location.sip
@include parts/update.sip
@include parts/answer.sip
@set cseq 4
@include parts/bye.sip
