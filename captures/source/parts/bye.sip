@set method BYE
@send {leg}BYE {up}
{request}
{sec_agree}
P-Access-Network-Info: {access}
Content-Length: 0
@send {leg}200-BYE {down}
SIP/2.0 200 OK
{response}
Content-Length: 0
