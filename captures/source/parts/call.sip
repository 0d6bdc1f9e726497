@include invite.sip
@include answer.sip
@include bye.sip
