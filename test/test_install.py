"""The package and the quick start, each used after the build tree is gone.

What root installs goes into an overlay that only the test sees, so the machine stays as it is.
The quick start builds without optimising, which takes a third of the time.
"""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from lab import BUILD, ROOT

pytestmark = pytest.mark.deep
AS_USER = "setpriv --reuid=65534 --regid=65534 --clear-groups env HOME=$PWD/user"
MAIN_JOB = """
judge() {
    "$@" tshark -r call.pcapng -Y imsconf.fail -T fields -e imsconf.fail | grep -q invite.via.rport
    "$@" tshark -C "IMS Emergency" -r call.pcapng -c 1 | grep -q "SIP/SDP fail"
    status=0
    "$@" imsconf call.pcapng > /dev/null || status=$?
    [ $status = 1 ]
}
"""


@pytest.fixture
def folder():
    path = Path(tempfile.mkdtemp(prefix="imsconf-"))
    for each in (path, path / "user"):
        each.mkdir(exist_ok=True)
        each.chmod(0o777)
    shutil.copy(ROOT / "captures" / "a6-fail.pcapng", path / "call.pcapng")
    yield path
    shutil.rmtree(path)


def shell(folder, script, private=False):
    overlays = "mkdir layers; mount -t tmpfs none layers\n" + "".join(
        f"mkdir layers/{n} layers/{n}w; mount -t overlay overlay "
        f"-o lowerdir={top},upperdir=layers/{n},workdir=layers/{n}w {top}\n"
        for n, top in enumerate(["/usr", "/var/lib/dpkg", "/var/cache"]))
    if private and os.geteuid():
        pytest.skip("installing for the whole system needs root")
    result = subprocess.run(
        ["unshare", "--mount"] * private
        + ["bash", "-euxc", MAIN_JOB + overlays * private + script],
        cwd=folder, capture_output=True, text=True,
        env={"PATH": "/usr/local/bin:/usr/sbin:/usr/bin", "HOME": str(folder),
             "CMAKE_BUILD_TYPE": "Debug"})
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_package(folder):
    output = shell(folder, f"""
        cpack --config {BUILD}/CPackConfig.cmake -B package
        mv package/imsconf_*.deb .; rm -r package
        dpkg-deb --field imsconf_*.deb Depends
        dpkg -i imsconf_*.deb
        mount -t tmpfs none {BUILD}; mount -t tmpfs none {ROOT}
        judge env; judge {AS_USER}
        test -n "$(tshark -G plugins | grep imsconf_log)"
        test -f /usr/share/man/man1/imsconf.1 || dpkg -c imsconf_*.deb | grep imsconf.1
        dpkg -r imsconf
        test -z "$(tshark -G plugins | grep imsconf)"
        """, private=True)
    assert "libwireshark" in output


def test_quickstart_as_a_user(folder):
    as_user = AS_USER if os.geteuid() == 0 else "env HOME=$PWD/user"
    output = shell(folder, f"""
        git -c safe.directory='*' clone -q file://{ROOT} user/clone; chmod -R a+w user/clone
        {as_user} user/clone/tools/quickstart
        mv user/clone user/away
        judge {as_user} PATH=$PWD/user/.local/bin:$PATH
        mv user/away user/clone
        {as_user} cmake --build user/clone/build/quickstart-* --target uninstall
        test -z "$(find user/.local user/.config -type f)"
        """)
    assert "403 Forbidden" in output and "invite.geolocation-routing.yes" in output


def test_quickstart_as_root(folder):
    shell(folder, f"""
        git -c safe.directory='*' clone -q file://{ROOT} clone
        clone/tools/quickstart call.pcapng
        mv clone away
        judge env; judge {AS_USER}
        mv away clone
        cmake --build clone/build/quickstart-0 --target uninstall
        test -z "$(tshark -G plugins | grep imsconf)" -a ! -e /usr/local/bin/imsconf
        """, private=True)


def test_uninstall_after_cpack_and_a_second_install(folder):
    """The install scripts run from a copy, so that the build folder's own list stays as it is."""
    output = shell(folder, f"""
        mkdir build; cp -r {BUILD}/{{cmake_install,CPackConfig}}.cmake build
        sed -i 's|"{BUILD}"|"'$PWD'/build"|; s|"{BUILD};|"'$PWD'/build;|
                s|"{BUILD}/\\$|"'$PWD'/build/$|' build/*.cmake
        cmake --install build --prefix "$PWD/first é"
        DESTDIR=$PWD/second cmake --install build --prefix /usr
        find first* second -type f
        (cd build; DESTDIR=$PWD/../second cmake -P {ROOT}/cmake/uninstall.cmake)
        test -z "$(find second -type f)" -a -x first*/bin/imsconf
        # With Make, cpack would first run a target that the copy lacks.
        (cd build; cpack -D CPACK_CMAKE_GENERATOR=Ninja)
        (cd build; cmake -P {ROOT}/cmake/uninstall.cmake)
        test -z "$(find first* second -type f -o -name 'imsconf*' -o -name 'IMS*')"
        """)
    assert "second/usr/share/bash-completion/completions/imsconf" in output
