#!/usr/bin/env bash
# Solves a split model on a real Slurm, with one task cancelled and submitted again.
# Usage, as root: test.sh XSDD
set -euo pipefail
export LC_ALL=C PATH=$PATH:/usr/sbin

here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
xsdd=$(realpath -e "${1:?usage: test.sh XSDD}")
readonly here xsdd held=1

. "$here/cluster.sh"
require_loopback bash "$here/test.sh" "$xsdd"
start_cluster

state() { bounded squeue -h --states=all --array --jobs="$1" -o %T; }
completed() { bounded squeue -h --states=COMPLETED --array -o %K | sort -n; }
fractions() { grep -Eo '"(name|exact)": *"[^"]*"' "$1"; }

cd "$work"
dir="$work/split model"
bounded "$xsdd" split "$here/model.smt2" -n 6 -o "$dir" || fail "split failed"
parts=("$dir"/part-*.smt2)
((${#parts[@]} >= 3)) || fail "split wrote only ${#parts[@]} parts"

echo "Submitting ${#parts[@]} parts and cancelling part $held while it runs"
export XSDD=$here/hold.sh HOLD_XSDD=$xsdd HOLD_PART=$held HOLD_MARK=$work/held
job=$(bounded sbatch --parsable "$dir/run.sh") || fail "sbatch refused run.sh"
task=${job}_$held
await "part $held to start" test -e "$HOLD_MARK"
[ "$(state "$task")" = RUNNING ] || fail "task $task is $(state "$task"), not RUNNING"
bounded scancel "$task" || fail "scancel failed"
await "the array to end" queue_is_empty
[ "$(state "$task")" = CANCELLED ] || fail "task $task is $(state "$task"), not CANCELLED"
[ ! -e "$dir/result-$held.json" ] || fail "the cancelled task left a result"

status=0
bounded "$xsdd" merge "$dir" --exact --json >partial.out 2>refusal.out || status=$?
cat refusal.out
((status == 1)) || fail "merge exited with $status, not 1, with a result missing"
[ ! -s partial.out ] || fail "merge printed an answer with a result missing"
grep -v '^sbatch ' refusal.out | grep -E "\bparts?[ -]$held\b" >/dev/null ||
	fail "merge did not name part $held"
line=$(grep '^sbatch --array=' refusal.out) || fail "merge printed no sbatch line"
[[ $line == "sbatch --array=$held "* && $line != *$'\n'* ]] ||
	fail "merge did not ask for part $held alone"

echo "Submitting the printed line"
bounded sh -c "$line" || fail "the printed line failed"
await "part $held to end" queue_is_empty
[ "$(completed)" = "$(seq 0 $((${#parts[@]} - 1)))" ] ||
	fail "not every part completed exactly once:" $(completed)

bounded "$xsdd" merge "$dir" --exact --json >merged.out || fail "merge failed"
bounded "$xsdd" solve "$here/model.smt2" --exact --json >solved.out || fail "solve failed"
[ "$(grep -c '"exact"' solved.out)" = 4 ] || fail "solve did not print the integral and three answers"
diff <(fractions solved.out) <(fractions merged.out) || fail "merge and solve disagree"

echo "1 passed, 0 failed"
