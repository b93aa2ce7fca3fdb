# shellcheck shell=bash
# Stopping a launcher gently. On SIGUSR1 the ranks save their work, for as long as that takes; on
# SIGINT or SIGTERM, mpirun would kill them a second later.

# shellcheck disable=SC2034
stopped=75 # the exit status with which they then end

# Usage: forwarding SIGNAL... -- COMMAND...
# Runs the command, and passes those signals on to it as SIGUSR1.
forwarding() {
    local signals=() child status
    while [[ $1 != -- ]]; do signals+=("$1") && shift; done
    "${@:2}" </dev/null &
    child=$!
    trap 'interrupted=true; kill -USR1 "$child" 2>/dev/null || true' "${signals[@]}"
    local interrupted=true
    while $interrupted; do # a signal ends the wait, but not the command
        interrupted=false status=0
        wait "$child" || status=$?
    done
    trap - "${signals[@]}"
    return "$status"
}
