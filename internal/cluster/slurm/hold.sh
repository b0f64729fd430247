#!/usr/bin/env bash
# Stands in for xsdd in a job. The first run of part HOLD_PART creates the file
# HOLD_MARK and waits to be cancelled; every other run is that of HOLD_XSDD.
set -euo pipefail

if [ "${SLURM_ARRAY_TASK_ID:-}" = "$HOLD_PART" ] && [ ! -e "$HOLD_MARK" ]; then
	: >"$HOLD_MARK"
	exec sleep 900
fi
exec "$HOLD_XSDD" "$@"
