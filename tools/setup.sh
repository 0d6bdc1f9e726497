# shellcheck shell=bash
# Shared by the scripts: the Debian packages, and the build. Sets $root.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# shellcheck disable=SC2034 # each script takes the lists that it needs
{
    build_packages=(gcc libc6-dev make cmake pkg-config tshark libwireshark-dev libwiretap-dev
        libwsutil-dev libglib2.0-dev libxml2-dev libgcrypt20-dev zlib1g-dev)
    test_packages=(python3-pytest python3-pytest-xdist python3-cryptography asn1c sip-tester)
    deep_test_packages=(clang libclang-rt-dev valgrind chromium git dpkg-dev file)
    lint_packages=(clang-format clang-tidy flake8 mypy shellcheck)
    gui_packages=(wireshark xvfb xauth xdotool imagemagick openbox fonts-dejavu-core)
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "This step needs root, and there is no sudo. Run as root: $*" >&2
        return 1
    fi
}

is_installed() {
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

install_packages() {
    local package missing=()
    command -v dpkg-query >/dev/null || {
        echo "This is not Debian; going on in the hope that these are there: $*" >&2
        return
    }
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] && return
    echo "Installing ${missing[*]}"
    as_root sh -c "apt-get update -qq; DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends ${missing[*]} >/dev/null"
}

# build FOLDER [CMAKE OPTION...]
build() {
    cmake -S "$root" -B "$@" >/dev/null
    cmake --build "$1" --parallel "$(nproc)" >/dev/null
}
