#!/usr/bin/env bash
# Runs a study as a job array on a real one-node Slurm, and compares the merged result with a plain run.
# usage, as root, with Debian's slurm-wlm, munge and iproute2: tests/slurm/one-node.sh PATH/TO/multipath-sim
# The daemons run in network and process namespaces of their own, on loopback, and end with the script.
set -euo pipefail

if [ "$$" -ne 1 ]; then
    exec unshare --net --uts --pid --fork --mount-proc bash "$0" "$(realpath "${1:?give the path of multipath-sim}")"
fi
simulator=$1
scenario=$(realpath "$(dirname "$0")/../../docs/examples/mast-trade.toml")
hostname localhost
ip link set lo up
# Name look-ups skip IPv4 unless the machine has an address other than 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
mkdir "$work/state" "$work/spool"
mungekey --create --keyfile "$work/munge.key"
munged --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munge.pid" --log-file "$work/munge.log" --seed-file "$work/munge.seed"

export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES State=UP
CONF
slurmctld
slurmd

study="$work/it's a study"
changes=(--set time.step=1d --set terrain.extent_m=1000 --quiet)
"$simulator" study "$scenario" "${changes[@]}" --out "$study" --slurm 3
sh "$study/slurm/submit.sh"
for _ in $(seq 120); do
    [ -n "$(squeue --noheader)" ] || break
    sleep 1
done
if [ ! -f "$study/report.html" ]; then
    tail -n 20 "$work"/slurm*.log "$study"/slurm/*.log
    exit 1
fi

"$simulator" study "$scenario" "${changes[@]}" --out "$work/plain" 2>/dev/null
for name in study.csv cases.csv summary.json report.html; do
    cmp "$study/$name" "$work/plain/$name"
done
echo "Three Slurm tasks and their merge gave the same bytes as one run."
