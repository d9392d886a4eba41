// Dist builds the command for each system, and writes the archives of a release with their checksums.
// One version of the sources and of Go gives the same bytes on any machine. Run it at the root of the module:
//
//	go run ./scripts/dist FOLDER OS/ARCH...
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/fastpald/fastpald/pald"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) < 2 {
		return errors.New("pass a folder, and systems such as linux/amd64")
	}
	folder, systems := args[0], args[1:]
	documents, err := readDocuments()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, system := range systems {
		goos, goarch, _ := strings.Cut(system, "/")
		program, err := build(goos, goarch)
		if err != nil {
			return fmt.Errorf("building for %s: %w", system, err)
		}
		name, data, err := archive(fmt.Sprintf("pald-%s-%s-%s", pald.Version, goos, goarch), goos, program, documents)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
			return err
		}
		fmt.Println(filepath.Join(folder, name))
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(data), name)
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums.Bytes(), 0o666)
}

func readDocuments() ([]file, error) {
	gather := exec.Command("sh", "scripts/notices.sh", "./cmd/pald")
	gather.Stderr = os.Stderr
	notices, noticesErr := gather.Output()
	licence, licenceErr := os.ReadFile("LICENSE")
	readme, readmeErr := os.ReadFile("README.md")
	return []file{{"LICENSE", 0o644, licence}, {"NOTICES.txt", 0o644, notices}, {"README.md", 0o644, readme}},
		errors.Join(noticesErr, licenceErr, readmeErr)
}

// build returns the command, with nothing in it of this machine, its settings or the checkout.
func build(goos, goarch string) ([]byte, error) {
	work, err := os.MkdirTemp("", "pald-dist")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(work) }()
	path := filepath.Join(work, "pald")
	// go run puts its own go first on the PATH.
	cmd := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, "./cmd/pald")
	cmd.Env = append(os.Environ(), "GOOS="+goos, "GOARCH="+goarch, "CGO_ENABLED=0", "GOAMD64=v1", "GOARM64=v8.0",
		"GOFLAGS=-mod=readonly", "GOEXPERIMENT=", "GOWORK=off")
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}
