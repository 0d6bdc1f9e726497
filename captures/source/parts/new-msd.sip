# The answering centre asks for a new MSD, {new_msd}.
@set method INFO
@set network_cseq 1
@send network-INFO {down}
INFO sip:{user}@{ue}:{ue_server} SIP/2.0
{network_ids}
Max-Forwards: 69
Info-Package: EmergencyCallData.eCall.MSD
Content-Disposition: Info-Package
{control_headers}
Content-Length: {length}

{control_start}
<request action="send-data" datatype="eCall.MSD"/>
{control_end}
@send 200-network-INFO {up}
SIP/2.0 200 OK
{network_ids}
P-Access-Network-Info: {access}
Content-Length: 0
@send INFO {up}
{request}
{sec_agree}
P-Access-Network-Info: {access}
Info-Package: EmergencyCallData.eCall.MSD
Call-Info: <cid:msd2@ivs.example.net>;purpose=EmergencyCallData.eCall.MSD
Content-Disposition: Info-Package
Content-Type: multipart/mixed;boundary=part
Content-Length: {length}

--part
Content-Type: application/EmergencyCallData.eCall.MSD
Content-ID: <msd2@ivs.example.net>
Content-Disposition: by-reference

{new_msd}
--part--
@send 200-INFO {down}
SIP/2.0 200 OK
{response}
Content-Length: 0
