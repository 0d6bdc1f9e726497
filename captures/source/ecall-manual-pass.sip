@include parts/lab.sip
@include parts/register-ipsec.sip
@set target urn:service:sos.ecall.manual
@set msd {hex 03241012034732d38722098a1c000000002096553f1008a5827d0838370902d8020a8020a020}
@include parts/ecall.sip
@include parts/invite.sip
@include parts/answer.sip
@include parts/network-bye.sip
