@set content_type multipart/mixed;boundary=part
@set body
--part
Content-Type: application/sdp

{sdp}

{location_part}
{msd_part}
--part--
