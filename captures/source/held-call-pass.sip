@include parts/lab.sip
@set access 3GPP-NR-FDD;utran-cell-id-3gpp=00101000001000000101
@include parts/ordinary.sip
@include parts/register-ipsec.sip
@include parts/invite.sip
@include parts/answer.sip
@set purpose hold
@set direction sendonly
@include parts/reinvite.sip

@include parts/emergency.sip
@include parts/register-ipsec.sip
@include parts/invite.sip
@include parts/answer.sip
@include parts/network-bye.sip

@include parts/ordinary.sip
@set purpose resume
@set cseq 3
@include parts/reinvite.sip
@set cseq 4
@include parts/bye.sip
