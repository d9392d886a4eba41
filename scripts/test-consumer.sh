#!/usr/bin/env bash
# Uses the last commit as an outsider would: builds a program against it, and installs the
# command. Git is told to find the module's address in this checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
go=${GO:-go}
module=$("$go" list -m)
commit=$(git rev-parse HEAD)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$PWD.insteadOf" GIT_CONFIG_VALUE_0="https://$module"
export GIT_ALLOW_PROTOCOL=file GOPRIVATE=${module%/*} GOSUMDB=off GOWORK=off GOBIN=$work/bin
cd "$work"

cat >main.go <<EOF
package main

import (
	"context"
	"fmt"
	"log"

	"$module/pald"
)

func main() {
	network, err := pald.StrongTies(context.Background(), pald.Condensed([]float64{1, 8, 9, 7, 8, 1}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(network.Communities())
}
EOF

echo "building a program against $module@$commit"
"$go" mod init example.com/consumer
"$go" get "$module@$commit"
"$go" get .
diff <("$go" run .) <(echo '[0 0 1 1]')

echo "installing the command"
"$go" install "$module/cmd/pald@$commit"
printf '0,1,8,9\n1,0,7,8\n8,7,0,1\n9,8,1,0\n' >distances.csv
diff <(bin/pald communities distances.csv) <(printf 'point,community\n1,1\n2,1\n3,2\n4,2\n')
