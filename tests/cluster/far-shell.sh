#!/bin/sh
# Usage: far-shell.sh HOST COMMAND...
# Stands in for ssh to the host of on-two-hosts.sh, whose process is QGCA_FAR.
shift
exec nsenter --target "$QGCA_FAR" --net --uts --mount sh -c "$*"
