# What follows belongs to the emergency call, on the emergency address.
@set leg
@set ue {emergency_ip}
@set sos ;sos
@set id sos-{ue}
@set from <{identity}>
@set target urn:service:sos
@set preloaded_route <sip:{pcscf}:{net_server};lr>
@set service_route
@set identity_header P-Preferred-Identity: <{identity}>
@set peer sip:psap@psap.example.net:5060
@set core sip:orig@ecscf.example.net;lr
@set asserted tel:112
@set spi 10
