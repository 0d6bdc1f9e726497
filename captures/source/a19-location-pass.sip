@include parts/lab.sip
@include parts/location.sip
@include parts/register-giba.sip
@include parts/call.sip
