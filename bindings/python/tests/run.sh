#!/usr/bin/env bash
# Builds the package in each way that pip can, and tests the wheel where there is no Go.
set -euo pipefail
cd "$(dirname "$0")/../../.."
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PYTHONDONTWRITEBYTECODE=1

"${PYTHON:-python3}" -m venv --system-site-packages --without-pip "$work/venv"
python=$work/venv/bin/python
pip() { "$python" -m pip --quiet --disable-pip-version-check --no-cache-dir "$@" --no-index; }
cd "$work"

PYTHONPATH=$checkout/bindings/python/backend "$python" -c 'import fastpald_backend as b; b.build_sdist(".")'
for source in "git+file://$checkout" "$work"/fastpald-*.tar.gz; do
  echo "installing $source"
  pip install --no-deps --target "$work/target" "$source"
  PYTHONPATH=$work/target "$python" -c 'import fastpald; assert list(fastpald.depths([1.0])) == [0.5, 0.5]'
  rm -r "$work/target"
done

echo "testing the wheel of $checkout"
pip wheel --no-deps "$checkout"
(PATH=$work/venv/bin pip install fastpald-*.whl)
PATH=$work/venv/bin "$python" -m pytest -q -o empty_parameter_set_mark=fail_at_collect "$checkout/bindings/python/tests" "$@"
