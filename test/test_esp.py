"""Making SIP inside ESP visible, and saying so where it is not."""
import pytest

from calls import IPV6, K, OP, OPC, TCP, edited, everywhere, relocated, sample, sub
from flow import Flow, Message
from lab import NULL_ESP, findings, values

CK = "b40ba9a3c58b2a05bbf0d987b21bf8cb"


def protected(**pinned):
    return sample("a7-esp-pass", **pinned)


def advice(lab, flow, *arguments, **options):
    report = lab.report(flow, *arguments, **options)
    [text] = set(values(lab.frames(flow, *arguments, fields=["hidden"], **options), "hidden"))
    assert report["summary"]["verdict"] == "inconclusive"
    assert any(text in note for note in report["notes"])
    return text


@pytest.mark.parametrize("cipher", ["aes-cbc", "des-ede3-cbc", "null"])
@pytest.mark.parametrize("pinned", [{}, {**IPV6, **TCP}], ids=["ipv4-udp", "ipv6-tcp"])
def test_keys_of_the_401_decode_the_call(lab, cipher, pinned):
    for passes in ([], ["-2"]):
        assert lab.report(protected(cipher=cipher, **pinned), *passes)["summary"]["pass"] == 5


def test_keys_on_another_hop(lab):
    flow = protected(keys="")
    core = edited(protected(), "401", sub("^Security-Server.*\n", ""))["401"].text
    flow.messages.insert(1, Message("core", "udp", ("192.0.2.3", 5060), ("192.0.2.1", 5060), core))
    assert lab.report(flow)["summary"]["verdict"] == "pass"


@pytest.mark.parametrize("operator", [dict(usim_op=OP), dict(usim_opc=OPC)])
def test_usim_keys_decode_the_call_and_check_the_response(lab, operator):
    result = lab.judge(protected(keys=""), usim_k=K, **operator)
    assert values(result, "verdict") == ["pass"] * 5
    assert "register.authorization.aka-response" in result["REGISTER-2"]["pass"]


def test_another_usims_key_fails_nothing(lab):
    result = lab.judge(sample("a7-pass"), usim_k="00" * 16, usim_op=OP)
    assert "register.authorization.aka-response" in result["REGISTER-2"]["unchecked"]
    assert values(result, "fail") == []


def test_undecoded_esp_names_the_setting_that_helps(lab):
    assert "imsconf.usim_k" in advice(lab, protected(keys=""))
    assert "imsconf.install_keys:TRUE" in advice(lab, protected(), install_keys="FALSE")
    null = protected(keys="", cipher="null")
    assert NULL_ESP[1] in advice(lab, null)
    assert lab.report(null, *NULL_ESP)["summary"]["verdict"] == "pass"


def test_capture_of_nothing_but_esp_is_not_clean(lab):
    report = lab.report(Flow(protected().messages[2:]))
    assert report["summary"]["verdict"] == "inconclusive" and "ESP" in report["notes"][0]


def test_x11_on_a_negotiated_port(lab):
    flow = everywhere(sample("a7-pass", net_server="6000", **TCP), "port-s=5100", "port-s=6000")
    flow["REGISTER"].destination = ("192.0.2.1", 5060)
    assert "--disable-protocol x11" in advice(lab, flow)
    assert lab.imsconf(lab.capture(flow)).returncode == 0


def test_limit_of_associations_is_said(lab):
    flow = Flow([message for number in range(5)
                 for message in relocated(protected(), number).messages])
    report = lab.report(flow)
    assert [case["verdict"] for case in report["test_cases"]] == ["pass"] * 4 + ["inconclusive"]
    assert any("16 security associations" in note for note in report["notes"])
    assert "Dissector bug" not in lab.tshark(flow, "-V")


@pytest.mark.parametrize("format", ["text", "json", "junit", "html"])
def test_keys_never_appear_in_a_report(lab, format):
    flow = edited(protected(), "REGISTER-2", sub("qop=auth", f'ck="{CK}", qop=none'))
    assert findings(lab.report(flow), "fail")
    text = lab.tshark(flow, "-q", "-z", f"imsconf,{format}", usim_k=K, usim_opc=OPC)
    assert not any(secret in text for secret in (CK, K, OPC))
