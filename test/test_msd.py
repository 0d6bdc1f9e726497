"""The MSD decoder against published vectors, and against an encoder that asn1c generates."""
import random
import subprocess
import time
from pathlib import Path
from string import Template

import pytest

from calls import edited, put_msd, relocated, sample, until

STORAGES = ["gasoline", "diesel", "cng", "lpg", "electric", "hydrogen", "other"]
FIELDS = ["version", "message_identifier", "automatic_activation", "test_call", "position_trusted",
          "vehicle_type", "vin", "timestamp", "latitude", "longitude", "direction", "occupants",
          "n1.latitude_delta", "n1.longitude_delta", "n2.latitude_delta", "n2.longitude_delta",
          "additional_oid", "additional_data", "trailing_bytes", "unknown", "error", "extensions",
          *[f"propulsion.{name}" for name in STORAGES]]
MAS_PER_DEGREE = 3_600_000
UNKNOWN = {"timestamp": 0, "latitude": 2**31 - 1, "longitude": 2**31 - 1, "direction": 255,
           "occupants": 255}


def decode(lab, encodings):
    base = until(sample("ecall-manual-pass"), "INVITE")
    flows = [relocated(edited(base, "INVITE", put_msd(digits)), number)
             for number, digits in enumerate(encodings)]
    return [{name[4:]: value for name, value in result["INVITE"].items()}
            for result in lab.judge_all(flows, fields=[f"msd.{name}" for name in FIELDS])]


def check(shown, raw):
    """`raw` holds the values as they are on the wire, under the fields' names."""
    unknown = [name for name in UNKNOWN if raw.get(name) == UNKNOWN[name]]
    assert shown.pop("unknown", []) == unknown
    assert set(shown) == set(raw) - set(unknown)
    for name, [text] in shown.items():
        if name == "timestamp":
            moment = time.gmtime(raw[name])
            assert str(moment.tm_year) in text and time.strftime("%H:%M:%S", moment) in text
        elif "itude" in name:
            steps = 100 if "delta" in name else 1
            assert float(text) == pytest.approx(raw[name] * steps / MAS_PER_DEGREE, abs=1e-9)
        else:
            expected = raw[name] * 2 if name == "direction" else raw[name]
            assert {"True": "1", "False": "0"}.get(text, text) == str(expected), name


def stated_values(path):
    stated = dict(line.split("#")[0].strip().split("=") for line in path.read_text().splitlines()
                  if not line.startswith("#"))
    names = dict(version="version", messageIdentifier="message_identifier", testCall="test_call",
                 automaticActivation="automatic_activation", vehicleType="vehicle_type",
                 positionCanBeTrusted="position_trusted", timestamp="timestamp",
                 latitude_mas="latitude", longitude_mas="longitude", direction="direction",
                 occupants="occupants")
    raw = {names[key]: int(stated[key]) for key in names if stated[key] != "absent"}
    raw["vin"] = stated["vin"]
    for storage in STORAGES[:len(stated["propulsionPresenceBits"])]:
        raw[f"propulsion.{storage}"] = int(storage in stated["propulsionTrue"].split(","))
    for name in ("n1", "n2"):
        if stated[name] != "absent":
            raw[f"{name}.latitude_delta"], raw[f"{name}.longitude_delta"] = map(
                int, stated[name].split(","))
    if stated["additionalOid"] != "absent":
        raw.update(additional_oid=stated["additionalOid"],
                   additional_data=stated["additionalData"].lower())
    if stated["trailingBytes"] != "0":
        raw["trailing_bytes"] = stated["trailingBytes"]
    return raw


def test_vectors(lab, samples):
    paths = sorted((samples / "msd").glob("*.hex"))
    reasons = {"bad_legato_not_uper": "VIN character",
               "bad_legato_v1_missing_additional": "run out"}
    for path, shown in zip(paths, decode(lab, [path.read_text().strip() for path in paths])):
        if path.stem in reasons:
            assert reasons[path.stem] in shown["error"][0]
        else:
            check(shown, stated_values(path.with_suffix(".expected.txt")))


def storages_of(version):
    return STORAGES[:6 if version == 1 else 7]


def build_encoder(folder, version):
    schema = Template((Path(__file__).parent / "msd.asn").read_text()).substitute(
        version=version, optional="" if version == 3 else "OPTIONAL",
        types=", ".join(f"type{n} ({n})" for n in range(1, 24 if version == 3 else 14)),
        storages=", ".join(f"{name} BOOLEAN OPTIONAL" for name in storages_of(version)))
    (folder / "msd.asn").write_text(schema)
    subprocess.run("asn1c -gen-PER -fcompound-names msd.asn && "
                   f"cc -w -I. -DPDU=Message{version} -o encode *.c -lm",
                   shell=True, cwd=folder, check=True, capture_output=True)


def element(name, value):
    if isinstance(value, dict):
        value = "".join(element(*item) for item in value.items())
    elif isinstance(value, bool):
        value = f"<{str(value).lower()}/>"
    return f"<{name}>{value}</{name}>"


def random_message(generator, version):
    """The message for asn1c, and the values that imsconf must find in it."""
    def chance():
        return generator.random() < 0.4

    raw = dict(version=version, message_identifier=generator.randrange(256),
               automatic_activation=int(chance()), test_call=int(chance()),
               position_trusted=int(chance()),
               vehicle_type=generator.randrange(24 if version == 3 else 14),
               vin="".join(generator.choices("0123456789ABCDEFGHJKLMNPRSTUVWXYZ", k=17)),
               timestamp=generator.randrange(2**32), direction=generator.randrange(180),
               latitude=generator.randint(-324_000_000, 324_000_000),
               longitude=generator.randint(-648_000_000, 648_000_000))
    storage = {name: chance() for name in storages_of(version) if chance()}
    raw.update({f"propulsion.{name}": int(storage.get(name, 0)) for name in storages_of(version)})
    core = dict(identifier=raw["message_identifier"], automatic=bool(raw["automatic_activation"]),
                test=bool(raw["test_call"]), trusted=bool(raw["position_trusted"]),
                type=f"<type{raw['vehicle_type']}/>" if raw["vehicle_type"] else "<laterType/>",
                vin=raw["vin"], storage=storage)
    for name, offset in [("timestamp", 0), ("latitude", 2**31), ("longitude", 2**31)]:
        core[f"{name}High"], core[f"{name}Low"] = divmod(raw[name] + offset, 2**16)
    core["direction"] = raw["direction"]
    for name in ("n1", "n2"):
        if version == 3 or chance():
            core[name] = {axis: generator.randint(-512, 511) for axis in ("latitude", "longitude")}
            raw.update({f"{name}.{axis}_delta": value for axis, value in core[name].items()})
    if chance():
        core["occupants"] = raw["occupants"] = generator.randrange(256)
    message = {"core": core}
    if chance():
        raw["additional_oid"] = f"{generator.randrange(10**7)}.{generator.randrange(300)}.1"
        raw["additional_data"] = generator.randbytes(generator.choice([1, 20, 140, 300])).hex()
        message["additional"] = dict(oid=raw["additional_oid"], data=raw["additional_data"])
    for holder, name, value in [(storage, "laterStorage", True), (core, "laterNumber", 4711),
                                (message, "laterData", "cafe")]:
        if chance():
            holder[name] = value
            raw["extensions"] = raw.get("extensions", 0) + 1
    return element(f"Message{version}", message), raw


@pytest.mark.parametrize("version", [1, 2, 3])
def test_against_asn1c(lab, tmp_path, version):
    build_encoder(tmp_path, version)
    generator = random.Random(version)
    messages = [random_message(generator, version) for _ in range(150)]
    encodings = []
    for text, _ in messages:
        body = subprocess.run([tmp_path / "encode", "-ixer", "-oper", "-"], input=text.encode(),
                              capture_output=True, check=True).stdout
        length = bytes([len(body)]) if len(body) < 128 else (0x8000 | len(body)).to_bytes(2, "big")
        encodings.append((bytes([version]) + length * (version > 1) + body).hex())
    for shown, (_, raw) in zip(decode(lab, encodings), messages):
        check(shown, raw)
