#!/usr/bin/env bash
# Usage: jobs/mpirun-local.sh RANKS PROGRAM [ARGUMENT...]
# mpirun for this machine alone: as any user, without ssh or a network, and with any rank count.
set -euo pipefail
# shellcheck source=jobs/signals.sh
source "$(dirname "${BASH_SOURCE[0]}")/signals.sh"

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
# mpirun insists on finding a remote shell, though it will not use one.
export OMPI_MCA_plm_rsh_agent=false
export OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
# Containers forbid one process to read another's memory.
export OMPI_MCA_btl_vader_single_copy_mechanism=none
# The program explains its own exit status.
export OMPI_MCA_orte_execute_quiet=1

ranks=$1
shift
# In a session of its own, mpirun does not hear Ctrl-C itself. It still ends if this script is killed.
apart=(setsid)
if setpriv --pdeathsig TERM true 2>/dev/null; then apart+=(setpriv --pdeathsig TERM); fi
# mpirun would bind each of one or two ranks to a single core, and starve their threads.
forwarding INT TERM USR1 -- "${apart[@]}" mpirun -np "$ranks" --bind-to none --oversubscribe "$@"
