#!/usr/bin/env bash
# Usage: passes.sh 'TEST ...' [flags and packages for go test]
# Runs the named tests, and fails unless each passed. `go test -run` alone succeeds when a test
# is skipped, renamed or missing from the build. A name is whole, as in TestEverySmallSize/plane.
set -euo pipefail
read -ra names <<<"$1"
shift
((${#names[@]})) || { echo "passes.sh: name at least one test" >&2; exit 2; }
log=$(mktemp)
trap 'rm -f "$log"' EXIT

pattern=
for name in "${names[@]}"; do
  pattern+="${pattern:+|}^${name//\//\$/^}\$"
done
if ! "${GO:-go}" test -count 1 -v -run "$pattern" "$@" >"$log"; then
  grep -v -e '^=== ' -e '--- PASS' "$log" >&2
  exit 1
fi

status=0
for name in "${names[@]}"; do
  if ! grep -qF -- "--- PASS: $name (" "$log"; then
    echo "$name did not run: it was skipped, or no test has that name" >&2
    status=1
  fi
done
if grep '^ok .*no tests to run' "$log" >&2; then
  status=1
fi
((status)) || grep '^ok' "$log"
exit $status
