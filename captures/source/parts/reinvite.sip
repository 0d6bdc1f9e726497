# Needs {purpose} for the messages' names, {cseq} and {direction}.
@set method INVITE
@set sdp_version {cseq}
@send {purpose} {up}
{request}
Contact: {contact}
{sec_agree}
Supported: 100rel
P-Access-Network-Info: {access}
Content-Type: application/sdp
Content-Length: {length}

{sdp}
@send {purpose}-200 {down}
SIP/2.0 200 OK
{response}
Contact: <{peer}>
Content-Length: 0
@set method ACK
@send {purpose}-ACK {up}
{request}
Content-Length: 0
@set sdp_version 1
@set direction sendrecv
