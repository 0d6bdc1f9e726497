@include a19-location-pass.sip
@replace INVITE <gp:location-info> =>
@replace INVITE </gp:location-info> =>
