#!/usr/bin/env bash
# Usage: test-tagged.sh TAG PACKAGE...
# Runs the tests that a build tag adds to each package, whatever they are named. There must be some.
set -euo pipefail
cd "$(dirname "$0")/.."
tag=$1
shift

test_files() {
  "${GO:-go}" list -e -f '{{range .TestGoFiles}}{{println .}}{{end}}{{range .XTestGoFiles}}{{println .}}{{end}}' "$@" | sort
}

for package in "${@:?name a package}"; do
  names=$(comm -13 <(test_files "$package") <(test_files -tags "$tag" "$package") |
    while read -r file; do sed -nE 's/^func (Test[[:alnum:]_]*)\(.* \*testing\.T\).*/\1/p' "$package/$file"; done)
  if [[ -z $names ]]; then
    echo "the tag $tag adds no test to $package" >&2
    exit 1
  fi
  # Some of these tests read ../shared, and may skip without it.
  if [[ ${PALD_TEST_NEED_SHARED-} == 1 ]]; then
    scripts/passes.sh "${names//$'\n'/ }" -tags "$tag" "$package"
  else
    "${GO:-go}" test -tags "$tag" -run "^(${names//$'\n'/|})\$" "$package"
  fi
done
