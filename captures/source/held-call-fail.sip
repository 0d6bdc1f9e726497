@include held-call-pass.sip
@drop resume resume-200 resume-ACK
@replace voice-BYE 4 BYE => 3 BYE
@replace voice-200-BYE 4 BYE => 3 BYE
