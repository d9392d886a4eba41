#!/usr/bin/env bash
# Usage: check.sh TARBALL
# Runs R CMD check --as-cran, which installs and tests the package, away from the checkout and offline.
# A warning is a failure. Then tries the ways to install from a clone.
set -euo pipefail
unset MAKEFLAGS # R runs a make of its own, which cannot reach the jobs of the one that called this
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$1" "$work"
package=$(cd "$(dirname "$0")/.." && pwd)
PALD_TEST_CHECKOUT=$(cd "$package/../.." && pwd)
export PALD_TEST_CHECKOUT
cd "$work"

# R would ask CRAN for its list of packages; an empty repository answers instead.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/repository'))" >profile.R

R_PROFILE_USER=$work/profile.R GOPROXY=off _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
  _R_CHECK_FORCE_SUGGESTS_=false R CMD check --as-cran --no-manual fastpald_*.tar.gz || true
if ! grep -qE '^Status: (OK|[0-9]+ NOTEs?)$' fastpald.Rcheck/00check.log; then
  tail -n 20 fastpald.Rcheck/00install.out
  grep -A 8 -E '(WARNING|ERROR)$' fastpald.Rcheck/00check.log
  exit 1
fi
grep '^compared' fastpald.Rcheck/tests/reference.Rout # fails if there was no comparison
grep '^skipped' fastpald.Rcheck/tests/reference.Rout || true

mkdir clone
cd clone
find "$package" >before
R CMD INSTALL --no-docs --no-byte-compile -l . "$package" >log 2>&1 || { cat log && exit 1; }
find "$package" | diff before -
rm -r fastpald

# The package remotes installs what R CMD build makes of the folder, so no Go package may be missing from that.
R CMD build "$package" >log 2>&1 || { cat log && exit 1; }
tar -xzf fastpald_*.tar.gz
GOWORK=off "${GO:-go}" list -C fastpald/src/go -deps ./bindings/c >/dev/null
echo "installs from a clone"
