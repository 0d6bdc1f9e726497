@set method INVITE
@set cseq 1
@send {leg}180 {down}
SIP/2.0 180 Ringing
{establishing}
Content-Length: 0
@send {leg}200 {down}
SIP/2.0 200 OK
{establishing}
{answer_headers}
Content-Length: {length}

{answer_body}
@set method ACK
@send {leg}ACK {up}
{request}
Content-Length: 0
@set cseq 2
