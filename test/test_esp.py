"""Making SIP inside ESP visible, and saying so where it is not."""
import itertools

import pytest

from calls import IPV6, K, OP, OPC, TCP, edited, everywhere, relocated, sample, sub
from flow import Flow, Message, Protection
from lab import NULL_ESP, findings, values
from packets import ESP, Network, esp, ethernet, ip

CK = "b40ba9a3c58b2a05bbf0d987b21bf8cb"


def protected(**pinned):
    return sample("a7-esp-pass", **pinned)


def advice(lab, flow, *arguments, **options):
    report = lab.report(flow, *arguments, **options)
    [text] = set(values(lab.frames(flow, *arguments, fields=["hidden"], **options), "hidden"))
    assert report["summary"]["verdict"] == "inconclusive"
    assert any(text in note for note in report["notes"])
    return text


def sa_table(spi, key):
    return ["-o", "esp.enable_encryption_decode:TRUE", "-o",
            f'uat:esp_sa:"IPv4","*","*","{spi}","AES-CBC [RFC3602]","0x{key}",'
            '"ANY 96 bit authentication [no checking]",""']


def with_cipher(cipher, **pinned):
    flow = protected(cipher=cipher, **pinned)
    if cipher == "aes-gmac":
        return everywhere(everywhere(flow, "=aes-gmac", "=null"), "hmac-sha-1-96", cipher)
    return everywhere(flow, "hmac-sha-1-96", "null") if "gcm" in cipher else flow


@pytest.mark.parametrize("passes", [[], ["-2"]])
def test_keys_of_the_401_decode_the_call(lab, passes):
    ciphers = ["aes-cbc", "des-ede3-cbc", "null", "aes-gcm", "aes-gcm-us", "aes-gmac"]
    flows = [relocated(with_cipher(cipher, **pinned), number) for number, (cipher, pinned)
             in enumerate(itertools.product(ciphers, [{}, TCP]))] + [protected(**IPV6, **TCP)]
    results = lab.judge_all(flows, *passes)
    assert [len(values(result, "verdict")) for result in results] == [5] * len(flows)
    assert [result["INVITE"]["fail"] for result in results] == [[]] * len(flows)


def test_esp_in_udp(lab):
    frames = Network(esp_in_udp=True).frames(protected().messages)
    assert values(lab.frames(frames), "verdict") == ["pass"] * 5


def test_fields_of_esp_stay_filterable(lab):
    frames = Network().frames(protected().messages)
    frames[2] = frames[2][:-1] + bytes([frames[2][-1] ^ 1])
    rows = lab.tshark(frames, "-Y", "esp.spi && esp.sequence && esp.iv && esp.protocol == 17",
                      "-T", "fields", "-e", "frame.protocols", "-e", "esp.icv_bad").splitlines()
    assert len(rows) == len(frames) - 2
    assert all(row.startswith("eth:ethertype:ip:esp:udp:sip") for row in rows)
    assert [row.split()[1] in ("1", "True") for row in rows] == [True] + [False] * (len(rows) - 1)


def test_users_own_table_still_decodes(lab):
    assert values(lab.frames(protected(keys=""), *sa_table("*", CK)), "verdict") == ["pass"] * 5


def test_no_preference_of_esp_is_changed(lab):
    """Decryption is off, so the table's key must not decode the second phone."""
    second = everywhere(relocated(protected(keys=""), 1), 'nonce="', 'nonce="AAAA')
    results = lab.judge_all([protected(), second], *sa_table("*", CK)[2:])
    assert [len(values(result, "verdict")) for result in results] == [5, 1]


def test_same_spis_with_new_keys(lab):
    second = everywhere(protected(ck="11" * 16, ik="22" * 16), "z9hG4bK", "z9hG4bK2")
    second = everywhere(everywhere(second, 'nonce="', 'nonce="AAAA'), "Call-ID: ", "Call-ID: 2")
    results = lab.judge_all([protected(), second], "-2")
    assert [len(values(result, "verdict")) for result in results] == [5, 5]


def test_tunnel_around_everything_is_not_sec_agree(lab):
    """The ESP of an ePDG, decoded with the user's key, says nothing of the SIP inside."""
    flow = sample("a6-pass")
    outer = Protection(7, "aes-cbc", bytes.fromhex(CK), bytes(16))
    frames = [ethernet(ip(ESP, "203.0.113.1", "203.0.113.2", esp(outer, number, 4, frame[14:])))
              for number, frame in enumerate(Network().frames(flow.messages), 1)]
    assert lab.frames(frames, *sa_table("*", CK)) == lab.frames(flow)


def test_advice_names_no_setting_that_is_on(lab):
    on = [*NULL_ESP, "-o", "esp.enable_encryption_decode:TRUE"]
    late = protected().messages[2:]
    for frames, words in [(Network().frames(late), "encrypted ESP"),
                          (Network(esp_in_udp=True).frames(late), "IKEv2 tunnel"),
                          (Network().frames(protected(keys="").messages), "imsconf.usim_k")]:
        notes = " ".join(lab.report(frames, *on)["notes"])
        assert words in notes and "esp.enable" not in notes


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


def test_any_number_of_associations(lab):
    results = lab.judge_all([relocated(protected(), number) for number in range(100)])
    assert [values(result, "verdict") for result in results] == [["pass"] * 5] * 100


@pytest.mark.parametrize("format", ["text", "json", "junit", "html"])
def test_keys_never_appear_in_a_report(lab, format):
    flow = edited(protected(), "REGISTER-2", sub("qop=auth", f'ck="{CK}", qop=none'))
    assert findings(lab.report(flow), "fail")
    text = lab.tshark(flow, "-q", "-z", f"imsconf,{format}", usim_k=K, usim_opc=OPC)
    assert not any(secret in text for secret in (CK, K, OPC))
