@include a19-location-pass.sip
@replace INVITE <gp:usage-rules/> =>
