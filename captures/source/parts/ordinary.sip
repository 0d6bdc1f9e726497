# What follows belongs to an ordinary call, on the phone's other address.
@set leg voice-
@set ue {ordinary_ip}
@set sos
@set id voice-{ue}
@set from <{identity}>
@set target sip:+15550100002@{domain};user=phone
@set preloaded_route <sip:{pcscf}:{net_server};lr>, <sip:scscf.3gpp.org;lr>
@set service_route Service-Route: <sip:scscf.3gpp.org;lr>
@set identity_header P-Preferred-Identity: <{identity}>
@set peer sip:callee@peer.example.net:5060
@set core sip:orig@scscf.3gpp.org;lr
@set asserted tel:+15550100002
@set spi 20
