@set method UPDATE
@send UPDATE {up}
{request}
Contact: {contact}
{sec_agree}
P-Access-Network-Info: {access}
{location_headers}
Content-Type: {content_type}
Content-Length: {length}

{body}
@send 200-UPDATE {down}
SIP/2.0 200 OK
{response}
Content-Length: 0
