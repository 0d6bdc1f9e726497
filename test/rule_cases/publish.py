"""The PUBLISH with the UE's location."""
from calls import TCP, edited, put, sub, without
from rule_cases.case import (On, access_rows, dialog_rows, length_rows, no_sec_agree_rows,
                             pidf_rows, request_rows)
from rule_cases.flows import published

publish = On("publish", published("register-ipsec"), "PUBLISH")
anonymous = On("publish", published("anonymous"), "PUBLISH")
request_rows(publish)
dialog_rows(publish)
access_rows(publish)
pidf_rows(publish)
no_sec_agree_rows(anonymous)
length_rows(publish, On("publish", published("register-ipsec", **TCP), "PUBLISH"))
publish.warns("cseq.next", put("CSeq", "9 PUBLISH"))
publish.fails("cseq.number", put("CSeq", "two PUBLISH"))
publish.fails("via.sent-by-protected", sub(":6400;branch", ":6401;branch"))
anonymous.fails("via.sent-by", sub("UDP 192.0.2.10", "UDP 192.0.2.11"))
publish.fails("security-verify.matches", without("Security-Verify"))
publish.fails("content-type.pidf", without("Content-Type"))
publish.fails("event.present", without("Event"))
publish.fails("body.pidf-lo", sub("</presence>", ""))
publish.fails("body.pidf-lo", put("Content-Type", "text/plain"))

in_parts = edited(publish.flow, "PUBLISH", put("Content-Type", "multipart/mixed;boundary=part"),
                  sub(r"^<\?xml", "--part\nContent-Type: application/pidf+xml\n\n<?xml"),
                  lambda text: text + "--part--\n")
On("publish", in_parts, "PUBLISH").fails("body.multipart", sub("^--part--", "--part"))
