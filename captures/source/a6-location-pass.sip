@include parts/lab.sip
@include parts/anonymous.sip
@include parts/location.sip
@include parts/call.sip
