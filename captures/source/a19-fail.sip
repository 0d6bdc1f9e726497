@include a19-pass.sip
@replace INVITE INVITE urn:service:sos => INVITE urn:service:sos:police
