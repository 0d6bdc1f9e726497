@include parts/lab.sip
@include parts/register-ipsec.sip
@include parts/call.sip
