@include parts/lab.sip
@include parts/ordinary.sip
@set leg
@include parts/register-ipsec.sip
@set target sip:ecall-test@{domain}
@set msd {hex 03241016034732d38722098a1c000000002096553f1008a5827d0838370902d8020a8020a020}
@include parts/ecall.sip
@include parts/call.sip
