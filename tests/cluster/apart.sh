# shellcheck shell=bash
# Restarts the script that sources it with a network, mounts and processes of its own, so that
# nothing it starts can be reached from outside, or outlives it.

skip() {
    echo "$*" >&2
    exit 77
}

need() {
    local tool
    for tool; do command -v "$tool" >/dev/null || skip "$tool is not installed"; done
}

PATH=$PATH:/usr/sbin:/sbin
if [[ -z ${QGCA_APART:-} ]]; then
    ((EUID == 0)) || skip "only root may make namespaces and start daemons"
    need unshare ip
    apart=(unshare --net --pid --fork --mount-proc --kill-child)
    "${apart[@]}" true 2>/dev/null || skip "namespaces are not allowed here"
    QGCA_APART=1 exec "${apart[@]}" "$BASH" "$0" "$@"
fi
ip link set lo up
