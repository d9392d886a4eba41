#!/usr/bin/env bash
# Usage: check.sh TARBALL
# Runs R CMD check, which installs and tests the package, away from the checkout and offline.
# A warning is a failure.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$1" "$work"
PALD_TEST_CHECKOUT=$(cd "$(dirname "$0")/../../.." && pwd)
export PALD_TEST_CHECKOUT
cd "$work"

# R would ask CRAN for its list of packages; an empty repository answers instead.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/repository'))" >profile.R

R_PROFILE_USER=$work/profile.R GOPROXY=off R CMD check --no-manual fastpald_*.tar.gz || true
if ! grep -qE '^Status: (OK|[0-9]+ NOTEs?)$' fastpald.Rcheck/00check.log; then
  cat fastpald.Rcheck/00install.out
  exit 1
fi
grep '^compared' fastpald.Rcheck/tests/reference.Rout # fails if there was no comparison
grep '^skipped' fastpald.Rcheck/tests/reference.Rout || true
