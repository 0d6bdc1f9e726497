"""The outside samples give the results that their README states."""
import pytest

from calls import edited, relocated, sample, sub
from lab import NULL_ESP, findings, values


@pytest.fixture
def frames(lab, samples):
    return lambda name, *more, **options: lab.frames(samples / "captures" / name, *NULL_ESP, *more,
                                                     **options)


@pytest.fixture
def seen(lab, samples):
    def by_rule(name, frame):
        report = lab.report(samples / "captures" / name)
        report["messages"] = [each for each in report["messages"] if each["frame"] == frame]
        return {finding["rule"]: finding["seen"] for finding in findings(report, "fail")}
    return by_rule


def test_ordinary_calls_get_no_verdict_by_default(frames, samples):
    for path in (samples / "captures").glob("gm-*"):
        assert values(frames(path.name), "verdict") == []


def test_live_samsung_call_has_no_failure(frames):
    result = frames("gm-samsung-s21-live-ipv6.pcap", scope="all")
    assert "A1" in result[3]["cond"]
    assert values(result, "fail") == values(result, "warn") == []


@pytest.mark.parametrize("name, judged, copies", [
    ("gm-open5gs-samsung-call-esp-udp-frag.pcapng", 18, [20, 22]),
    ("gm-open5gs-noipsec-call-tcp.pcapng", 36, [])])
def test_only_the_phones_invite_is_judged_and_only_from_fails(frames, name, judged, copies):
    invites = frames(name, "-Y", "sip.Method == INVITE", scope="all")
    assert [number for number in invites if invites[number]["verdict"]] == [judged]
    assert [number for number in invites if invites[number]["copy_of"] == [str(judged)]] == copies
    assert values(frames(name, scope="all"), "fail") == ["invite.from.sip-uri"]


def after_registration(lab, samples, name, flow):
    """The real registration, followed at once by a synthetic call."""
    real, merged = lab.capture(samples / "captures" / name), lab.path(".pcapng")
    call = lab.path(".pcapng")
    lab.output(["editcap", "-t", "-500000000", lab.capture(flow), call])  # before the expiry
    lab.output(["mergecap", "-a", "-w", merged, real, call])
    return lab.report(merged, *NULL_ESP, scope="all")


def test_real_ipsec_registration_is_learned(lab, samples):
    call = sample("undetected-pass", ordinary_ip="192.168.101.5", pcscf="10.4.128.21",
                  ue_client="6301", ue_server="6301", net_server="5100")
    call.messages = [call["INVITE"]]
    report = after_registration(lab, samples, "gm-open5gs-samsung-register-ipsec.pcapng", call)
    expected = {finding["rule"]: finding["expected"] for finding in findings(report, "fail")}
    assert "port 6300 (Security-Client, frame 279)" in expected["invite.via.sent-by-protected"]
    assert "port 6100 (Security-Server, frame 406)" in expected["invite.route.protected"]
    assert "port-c=5100" in expected["invite.security-verify.matches"]
    assert "orig@scscf.ims.mnc001" in expected["invite.route.service-route"]
    assert "<tel:0398765432100>, <sip:0398765432100> (NOTIFY" in expected["invite.from.registered"]


def test_real_registration_without_sec_agree_is_learned(lab, samples):
    call = sample("a19-pass", emergency_ip="192.168.101.2", pcscf="10.4.128.21",
                  imei="86728703-000005-0", target="tel:+15550100002")
    call.messages = [call["INVITE"]]
    report = after_registration(lab, samples, "gm-open5gs-noipsec-register.pcapng", call)
    assert {"A2", "A3", "A10"} <= set(report["messages"][0]["conditions"])


def test_lab_run(frames):
    result = frames("sos-pidf-lab-run.pcap")
    assert {"invite.via.branch", "invite.supported.100rel", "invite.body.multipart"} <= set(
        result[14]["fail"])
    assert {"invite.request-uri.emergency-urn",
            "invite.to.emergency-urn"} <= set(result[14]["pass"])
    assert "forwarded" in result[22]["skipped"][0] and not result[22]["verdict"]


def test_nested_multipart(frames):
    invite = frames("sos-nested-multipart.pcap")[21]
    assert "invite.geolocation.cid" in invite["pass"]
    assert "invite.geolocation-routing.yes" in invite["fail"]


def test_wrong_boundary_is_named(seen):
    assert "simple-multipart-boundary" in seen("sos-multipart-wrong-boundary.pcap",
                                               22)["invite.body.multipart"]


def test_bad_pidf_and_location_by_reference(seen):
    name = "sos-three-geolocations-bad-pidf.pcap"
    assert "not well-formed XML: line" in seen(name, 37)["invite.body.pidf-lo"]
    assert "https://127.0.0.1/location" in seen(name, 46)["invite.geolocation.by-value"]


def test_msd_named_in_xml_makes_no_ecall(frames):
    invite = frames("sos-aacn-control-veds.pcap")[16]
    assert invite["verdict"] and not {"A20", "A21", "A25"} & set(invite["cond"])


def test_forwarded_invites(frames):
    result = frames("sos-multi-hop-911-to-urn.pcap")
    assert all(result[number]["skipped"] and not result[number]["verdict"]
               for number in (37, 41, 53, 57))


def test_icmp_quotations_and_repeats(frames):
    result = frames("sos-icmp-quoted-invites.pcap")
    assert [number for number in result if result[number]["verdict"]] == [1]
    assert all(result[number]["skipped"] == ["quoted in ICMP"] for number in (2, 4, 6))
    assert result[3]["copy_of"] == result[5]["copy_of"] == ["1"]


def test_pidf_samples(lab, samples):
    paths = sorted((samples / "pidf").glob("*.xml"))
    flows = [relocated(sample("a6-location-pass", pidf=f"{{hex {path.read_bytes().hex()}}}"),
                       number)
             for number, path in enumerate(paths)]
    for path, result in zip(paths, lab.judge_all(flows)):
        fails = path.stem == "dec112_dm_tuple_wrong_ns"
        warns = b"pos>lat long" in path.read_bytes() or path.stem in (
            "dec112_bad_values", "dec112_circle_without_pos", "dec112_multiple_locations",
            "aosp_CreateWithoutCivicWhenPositionUnknown")
        assert result["INVITE"]["fail"] == ["invite.body.pidf-lo"] * fails, path.name
        assert fails or bool(result["INVITE"]["warn"]) == warns, path.name


@pytest.mark.parametrize("name, expected", {
    "rfc5491_fig4_point2d": dict(shape="Point", latitude=-34.407, longitude=150.883),
    "rfc5491_fig5_point3d": dict(shape="Point", altitude=24.8),
    "rfc5491_fig8_polygon_poslist": dict(shape="Polygon"),
    "rfc5491_fig9_circle": dict(shape="Circle", latitude=42.5463, radius=850.24),
    "rfc5491_fig10_ellipse": dict(shape="Ellipse", semi_major_axis=1275, orientation=43.2),
    "rfc5491_fig12_arcband": dict(shape="ArcBand", inner_radius=3594, opening_angle=20),
    "rfc5491_fig13_sphere": dict(shape="Sphere", altitude=26.3, radius=850.24),
    "rfc5491_fig15_ellipsoid": dict(shape="Ellipsoid", vertical_axis=28.7),
    "rfc5491_fig17_prism": dict(shape="Prism", height=2.4, latitude=42.606844),
    "rfc4119_gml_coordinates": dict(latitude=37.775, longitude=-122.419444),
    "rfc4119_civicloc": dict(shape="Civic", country="US"),
}.items())
def test_pidf_values(lab, samples, name, expected):
    digits = (samples / "pidf" / f"{name}.xml").read_bytes().hex()
    flow = edited(sample("a6-location-pass"), "INVITE",
                  sub(r"(?s)<\?xml.*</presence>", f"{{hex {digits}}}"))
    invite = lab.judge(flow, fields=[f"location.{field}" for field in expected])["INVITE"]
    for field, value in expected.items():
        [shown] = invite[f"location.{field}"]
        assert shown == value if isinstance(value, str) else float(shown) == pytest.approx(value)
