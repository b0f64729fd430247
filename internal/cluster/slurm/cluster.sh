# A temporary one-node Slurm cluster on the loopback address, for a bash script
# to source. start_cluster creates the folder $work and points the Slurm commands
# at the cluster; both are removed when the script exits.

readonly patience=180 # seconds for any one wait or command
work=
daemons=() # process ids, in the order of starting

fail() {
	echo "FAIL: $*" >&2
	exit 1
}

bounded() { timeout --foreground -k 5 "$patience" "$@"; }

# await WHAT COMMAND... repeats the command until it succeeds.
await() {
	local what=$1 deadline=$((SECONDS + patience)) pid
	shift
	until "$@"; do
		for pid in "${daemons[@]}"; do
			kill -0 "$pid" 2>/dev/null || fail "a daemon exited while waiting for $what"
		done
		((SECONDS < deadline)) || fail "waited ${patience}s for $what"
		sleep 0.2
	done
}

# launch DAEMON ARGUMENT... starts a daemon in a session of its own, so that it
# outlives an interrupt from the terminal for long enough to cancel the jobs.
launch() {
	setsid "$@" </dev/null >"$work/$1.log" 2>&1 &
	daemons+=($!)
}

# free_port prints an unused port below those that Linux gives to outgoing connections.
free_port() {
	local port try
	for ((try = 0; try < 100; try++)); do
		port=$(($1 + RANDOM % 5000))
		if [ -z "$(ss -Htan "sport = :$port")" ]; then
			echo "$port"
			return
		fi
	done
	fail "found no free port from $1 on"
}

host_address() { getent ahostsv4 "$(uname -n)" | awk 'NR == 1 { print $1 }'; }

# require_loopback COMMAND... returns if the host's name resolves to a loopback
# address, since that is the address that Slurm binds. Otherwise it replaces the
# script by the command, in a namespace where the host is named localhost.
require_loopback() {
	[[ $(host_address) != 127.* ]] || return 0
	if [ "$(uname -n)" = localhost ] || ! unshare --uts true; then
		fail "the name $(uname -n) must resolve to a loopback address"
	fi
	exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$@"
}

write_configuration() {
	local host address controller_port node_port
	host=$(uname -n)
	address=$(host_address)
	controller_port=$(free_port 20000)
	node_port=$(free_port 25000)
	cat >"$SLURM_CONF" <<-EOF
		ClusterName=xsdd
		SlurmctldHost=${host%%.*}($address)
		SlurmctldPort=$controller_port
		SlurmdPort=$node_port
		CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
		SlurmUser=root
		AuthType=auth/munge
		AuthInfo=socket=$work/munge.socket
		StateSaveLocation=$work/state
		SlurmdSpoolDir=$work/spool
		SlurmctldPidFile=$work/slurmctld.pid
		SlurmdPidFile=$work/slurmd.pid
		ProctrackType=proctrack/linuxproc
		TaskPlugin=task/none
		JobAcctGatherType=jobacct_gather/none
		AccountingStorageType=accounting_storage/none
		MpiDefault=none
		MailProg=/bin/true
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU
		SchedulerParameters=batch_sched_delay=0,sched_interval=1
		MessageTimeout=60
		ReturnToService=2
		SlurmdParameters=config_overrides
		NodeName=node NodeHostname=${host%%.*} NodeAddr=$address CPUs=4 RealMemory=16384
		PartitionName=test Nodes=node Default=YES State=UP
	EOF
	# slurmd loads a cgroup plugin even if nothing uses it, and that for v2 calls systemd.
	echo CgroupPlugin=cgroup/v1 >"$work/cgroup.conf"
}

listeners() { ss -Hltnp | awk -v owner="pid=$1," 'index($0, owner) { print $4 }'; }
is_listening() { [ -n "$(listeners "$1")" ]; }
munge_answers() { bounded munge -n -S "$work/munge.socket" >/dev/null 2>&1; }
node_is_idle() { [ "$(bounded sinfo -h -o %t)" = idle ]; }

queue_is_empty() {
	local queue
	queue=$(bounded squeue -h) && [ -z "$queue" ]
}

launch_slurm() {
	local address
	launch "$@"
	await "$1 to listen" is_listening "${daemons[-1]}"
	for address in $(listeners "${daemons[-1]}"); do
		[[ $address == 127.* ]] || fail "$1 listens on $address"
	done
}

start_cluster() {
	local tool
	[ "$(id -u)" = 0 ] || fail "the Slurm daemons must run as root"
	for tool in munged slurmctld slurmd sbatch ss; do
		command -v "$tool" >/dev/null || fail "no $tool: install slurm-wlm, munge and iproute2"
	done

	# TMPDIR is not used: socket paths must be short, and munged wants them open to all.
	work=$(mktemp -d /tmp/xsdd-slurm.XXXXXX)
	trap stop_cluster EXIT
	trap 'exit 1' HUP INT TERM
	chmod 755 "$work"
	mkdir "$work/state" "$work/spool"

	unset "${!SLURM_@}" "${!SBATCH_@}" "${!SCANCEL_@}" "${!SQUEUE_@}" "${!SINFO_@}"
	export SLURM_CONF=$work/slurm.conf
	write_configuration

	(umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
	launch munged --foreground --socket="$work/munge.socket" --key-file="$work/munge.key" \
		--pid-file="$work/munged.pid" --seed-file="$work/munged.seed" --origin=127.0.0.1
	await "munged to answer" munge_answers
	launch_slurm slurmctld -D
	launch_slurm slurmd -D -N node
	await "the node to be idle" node_is_idle
}

# Jobs are not children of slurmd, so they would outlive it.
cancel_jobs() {
	local deadline=$((SECONDS + 40))
	timeout 20 scancel --partition=test || return
	while ((SECONDS < deadline)) && [ -n "$(timeout 10 squeue -h)" ]; do
		sleep 0.2
	done
}

stop_daemon() {
	local deadline=$((SECONDS + 20))
	kill "$1" || return
	while kill -0 "$1"; do
		if ((SECONDS >= deadline)); then
			kill -KILL "$1"
			return
		fi
		sleep 0.1
	done
} 2>/dev/null

stop_cluster() {
	local status=$? i
	set +e
	trap '' HUP INT TERM PIPE
	if ((status != 0)); then
		find "$work" -type f \( -name '*.log' -o -name '*.out' \) -exec tail -v -n 100 {} + >&2
	fi
	((${#daemons[@]} < 3)) || cancel_jobs
	for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
		stop_daemon "${daemons[i]}"
	done
	rm -rf "$work"
	exit "$status"
}
