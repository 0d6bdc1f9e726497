@include a6-location-pass.sip
@replace INVITE <cid:location@ => <cid:position@
