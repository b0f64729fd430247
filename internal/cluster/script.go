package cluster

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	// DefaultArraySize is the number of tasks that Slurm allows in an array unless configured otherwise.
	DefaultArraySize = 1001
	// MaxArraySize is the most that any configuration allows.
	MaxArraySize = 4000001

	scriptName = "run.sh"
)

// scriptText takes the last index, the folder and the program. No name stands in
// a directive, where Slurm would read % and \ and a newline would end the comment.
const scriptText = `#!/bin/sh
#SBATCH --job-name=xsdd
#SBATCH --array=0-%d
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --output=/dev/null
#
# Solves the parts of a split model; "xsdd merge" then adds them up.
#
#   sbatch run.sh [--exact] [--dir DIR]    all parts, each logging to part-K.log
#   run.sh K [--exact]                     part K, here and now
#
# --dir says where the folder is if it has moved. XSDD names another xsdd to run.
set -eu

dir=%s
program=%s
[ -x "$program" ] || program=xsdd

# Slurm runs a copy of this script from its spool folder, where there is no manifest.
case $0 in
*/*) here=${0%%/*} ;;
*) here=. ;;
esac
if [ -f "$here/manifest.json" ]; then dir=$here; fi

usage() {
	echo 'usage: run.sh K [--exact] [--dir DIR], or sbatch run.sh [--exact] [--dir DIR]' >&2
	exit 2
}

part=
exact=
while [ $# -gt 0 ]; do
	case $1 in
	--exact) exact=--exact ;;
	--dir)
		[ $# -gt 1 ] || usage
		shift
		dir=$1
		;;
	'' | *[!0-9]*) usage ;;
	*)
		[ -z "$part" ] || usage
		part=$1
		;;
	esac
	shift
done

if [ -z "$part" ]; then
	part=${SLURM_ARRAY_TASK_ID:-}
	[ -n "$part" ] || usage
	exec >>"$dir/part-$part.log" 2>&1
fi

exec "${XSDD:-$program}" task --threads "${SLURM_CPUS_PER_TASK:-1}" $exact -- "$dir" "$part"
`

func (m Manifest) script(program string) []byte {
	return fmt.Appendf(nil, scriptText, len(m.Parts)-1, quote(m.Home), quote(program))
}

// Submission returns the line of shell that submits all the parts.
func (m Manifest) Submission() string { return "sbatch " + quote(filepath.Join(m.Home, scriptName)) }

// resubmission returns the line of shell that submits just these parts.
func (f *Folder) resubmission(parts []int, exact bool) string {
	line := "sbatch --array=" + ranges(parts) + " " + quote(filepath.Join(f.path, scriptName))
	if f.path != f.Home {
		line += " --dir " + quote(f.path)
	}
	if exact {
		line += " --exact"
	}
	return line
}

// ranges writes increasing indexes as Slurm does, such as 0,3-5.
func ranges(indexes []int) string {
	var runs []string
	for i := 0; i < len(indexes); i++ {
		first := i
		for i+1 < len(indexes) && indexes[i+1] == indexes[i]+1 {
			i++
		}
		run := strconv.Itoa(indexes[first])
		if i > first {
			run += "-" + strconv.Itoa(indexes[i])
		}
		runs = append(runs, run)
	}
	return strings.Join(runs, ",")
}
