@include parts/lab.sip
@include parts/register-ipsec.sip
@set target urn:service:sos.ecall.automatic
@set msd {hex 0324101a034732d38722098a1c000000002096553f1008a5827d0838370902d8020a8020a020}
@set new_msd {hex 0324102a034732d38722098a1c000000002096553f1008a5827d0838370902d8020a8020a020}
@include parts/location.sip
@include parts/ecall.sip
@include parts/invite.sip
@include parts/answer.sip
@include parts/new-msd.sip
@include parts/network-bye.sip
