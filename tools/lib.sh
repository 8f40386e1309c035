# shellcheck shell=bash
# Shared by the project's scripts. Source it.

# Installs whichever of these Debian packages are missing, or says how to and fails.
need_packages() {
    local -a missing=()
    local package
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    if ((EUID != 0)) || ! command -v apt-get >/dev/null; then
        echo "error: missing ${missing[*]}. On Debian 12: sudo apt-get install ${missing[*]}" >&2
        return 1
    fi
    apt-get update -qq >&2
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# need_command COMMAND PACKAGE: makes sure of a command, wherever it came from.
need_command() {
    command -v "$1" >/dev/null || need_packages "$2"
}
