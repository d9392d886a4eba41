package layers

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module, root = "github.com/fastpald/fastpald/", "../../.."

// layers is in the order in which data flows. A package belongs to the longest entry that is its
// folder or above it, and may import only from that entry and from earlier layers.
var layers = [][]string{
	{"internal/errs", "internal/numa", "internal/kernel"},
	{"internal/affinity", "asm"},
	{"internal/sched", "internal/kernel/cback"},
	{"internal/kernel/dispatch"},
	{"internal/read"},
	{"internal/matrix"},
	{"internal/sched/process"},
	{"internal/prepare"},
	{"internal/pass", "internal/sink"},
	{"internal/focus"},
	{"internal/cohesion"},
	{"internal/network"},
	{"internal/approximate", "internal/online"},
	{"internal/engine/plan", "internal/engine/checkpoint"},
	{"internal/engine/distributed"},
	{"internal/engine"},
	{"internal/draw", "internal/bench"},
	{"internal/testutil"},
	{"pald"},
	{"cmd", "bindings", "scripts"},
}

func layerOf(t *testing.T, folder string) (layer int, entry string) {
	for entry = folder; entry != "."; entry = path.Dir(entry) {
		layer = slices.IndexFunc(layers, func(l []string) bool { return slices.Contains(l, entry) })
		if layer >= 0 {
			return layer, entry
		}
	}
	require.Fail(t, "add the package to the table of layers", folder)
	return 0, ""
}

type source struct {
	imports    []string
	documented bool
}

// packages reads every file of the module but its tests, whatever the build tags, by folder.
func packages(t *testing.T) map[string]source {
	all, tree := map[string]source{}, os.DirFS(root)
	require.NoError(t, fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if entry.IsDir() {
			_, noModule := fs.Stat(tree, path.Join(name, "go.mod"))
			if noModule == nil || entry.Name() == "testdata" || strings.ContainsAny(entry.Name()[:1], "._") {
				return fs.SkipDir
			}
			return nil
		}
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, name), nil, parser.ImportsOnly|parser.ParseComments)
		if err != nil {
			return err
		}
		s := all[path.Dir(name)]
		s.documented = s.documented || strings.HasPrefix(file.Doc.Text(), "Package "+file.Name.Name) || file.Name.Name == "main" && file.Doc != nil
		for _, spec := range file.Imports {
			s.imports = append(s.imports, strings.Trim(spec.Path.Value, "\""))
		}
		all[path.Dir(name)] = s
		return nil
	}))
	require.Contains(t, all, "internal/engine")
	return all
}

func TestImportsPointDown(t *testing.T) {
	checked := 0
	for folder, s := range packages(t) {
		layer, entry := layerOf(t, folder)
		for _, imported := range s.imports {
			other, ours := strings.CutPrefix(imported, module)
			if !ours {
				continue
			}
			otherLayer, otherEntry := layerOf(t, other)
			assert.True(t, otherLayer < layer || otherEntry == entry, "%s imports %s", folder, other)
			assert.False(t, strings.HasPrefix(folder, "internal/") && otherEntry == "pald", "%s imports the public %s", folder, other)
			checked++
		}
	}
	require.NotZero(t, checked)
}

func TestEveryPackageHasAComment(t *testing.T) {
	for folder, s := range packages(t) {
		assert.True(t, s.documented, folder)
	}
}

// modulesOf returns the other modules that a package and ours below it import.
func modulesOf(t *testing.T, folder string) map[string]bool {
	all, reached, modules := packages(t), []string{folder}, map[string]bool{}
	for i := 0; i < len(reached); i++ {
		for _, imported := range all[reached[i]].imports {
			folder, ours := strings.CutPrefix(imported, module)
			switch parts := strings.Split(imported, "/"); {
			case ours && !slices.Contains(reached, folder):
				reached = append(reached, folder)
			case !ours && strings.Contains(parts[0], "."):
				modules[path.Join(parts[:min(3, len(parts))]...)] = true
			}
		}
	}
	return modules
}

func TestTheLibraryNeedsOnlyTwoModules(t *testing.T) {
	assert.Equal(t, map[string]bool{"github.com/klauspost/cpuid": true, "golang.org/x/sys": true}, modulesOf(t, "pald"))
}

func TestTheBindingsCarryNoLibraryOfAFileFormat(t *testing.T) {
	bindings := modulesOf(t, "bindings/c")
	for _, reader := range []string{"parquet", "arrow", "jsondata", "tight"} {
		for module := range modulesOf(t, "internal/read/"+reader) {
			assert.False(t, bindings[module] && !strings.HasPrefix(module, "golang.org/x/"), module)
		}
	}
}
