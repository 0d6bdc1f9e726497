@include register.sip
@set cseq 1
@send {leg}REGISTER {up}
{register}
Content-Length: 0
@send {leg}200-REGISTER {down}
{register_accepted}
