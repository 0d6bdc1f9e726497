# Needs {msd}, the MSD in hex.
@set accept application/sdp, application/3gpp-ims+xml, application/EmergencyCallData.Control+xml
@set extra_headers
Call-Info: <cid:msd1@ivs.example.net>;purpose=EmergencyCallData.eCall.MSD
Recv-Info: EmergencyCallData.eCall.MSD
@set msd_part
--part
Content-Type: application/EmergencyCallData.eCall.MSD
Content-ID: <msd1@ivs.example.net>
Content-Disposition: by-reference;handling=optional

{msd}
@include multipart.sip
@set control_start
--psap
Content-Type: application/EmergencyCallData.Control+xml
Content-ID: <control@psap.example.net>
Content-Disposition: by-reference

<EmergencyCallData.Control xmlns="urn:ietf:params:xml:ns:EmergencyCallData:control">
@set control_end
</EmergencyCallData.Control>
--psap--
@set control_headers
Call-Info: <cid:control@psap.example.net>;purpose=EmergencyCallData.Control
Content-Type: multipart/mixed;boundary=psap
@set answer_headers {control_headers}
@set answer_body
{control_start}
<ack received="true" ref="msd1@ivs.example.net"/>
{control_end}
