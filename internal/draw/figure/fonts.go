package figure

import (
	"bytes"
	"cmp"
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	textfont "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// fonts is Liberation Sans, and the system's fonts for the characters that it lacks. Those are
// not found with typesetting's fontscan, which slows every start and writes a cache.
type fonts struct {
	ctx    context.Context
	sans   *sfnt.Font
	buffer sfnt.Buffer
	lines  map[string]line
	shaper shaping.HarfbuzzShaper

	faces  []*textfont.Face // in use for shaping, Liberation Sans first
	unread []string         // font files, the likeliest first
	read   []fontFile
	listed bool
}

// fontFile is a font that has been looked at, but is not in use.
type fontFile struct {
	path string
	cmap textfont.Cmap
}

func newFonts(ctx context.Context) (*fonts, error) {
	sans, err := sfnt.Parse(liberationsansregular.TTF)
	return &fonts{ctx: ctx, sans: sans, lines: map[string]line{}}, err
}

func (f *fonts) face(size float64) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: vg.Length(size)}, Face: f.sans}
}

func (f *fonts) covers(face *sfnt.Font, r rune) bool {
	glyph, err := face.GlyphIndex(&f.buffer, r)
	return err == nil && glyph != 0
}

// ResolveFace returns a font that has r, or else Liberation Sans.
func (f *fonts) ResolveFace(r rune) *textfont.Face {
	if f.faces == nil {
		f.faces = []*textfont.Face{parseFace(liberationsansregular.TTF)}
	}
	for _, face := range f.faces {
		if _, ok := face.NominalGlyph(r); ok {
			return face
		}
	}
	for i := 0; f.ctx.Err() == nil && (i < len(f.read) || f.readNext()); i++ {
		if f.read[i].cmap == nil {
			continue
		}
		if _, ok := f.read[i].cmap.Lookup(r); ok {
			f.read[i].cmap = nil
			data, _ := os.ReadFile(f.read[i].path) // without data there is no face
			if face := parseFace(data); face != nil {
				f.faces = append(f.faces, face)
				return face
			}
		}
	}
	return f.faces[0]
}

// parseFace returns the first font of a file, or nil.
func parseFace(data []byte) *textfont.Face {
	loaders, err := opentype.NewLoaders(bytes.NewReader(data))
	if err != nil || len(loaders) == 0 {
		return nil
	}
	parsed, err := textfont.NewFont(loaders[0])
	if err != nil {
		return nil
	}
	return textfont.NewFace(parsed)
}

func (f *fonts) readNext() bool {
	if !f.listed {
		f.unread, f.listed = fontFiles(f.ctx), true
	}
	if len(f.unread) == 0 {
		return false
	}
	f.read, f.unread = append(f.read, fontFile{f.unread[0], charactersOf(f.unread[0])}), f.unread[1:]
	return true
}

// fontFiles lists the system's fonts, plain sans-serif ones first.
func fontFiles(ctx context.Context) (paths []string) {
	for _, folder := range fontFolders() {
		_ = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, _ error) error { // most folders are absent
			if slices.Contains([]string{".ttf", ".otf", ".ttc"}, strings.ToLower(filepath.Ext(path))) {
				paths = append(paths, path)
			}
			return ctx.Err()
		})
	}
	slices.SortStableFunc(paths, func(a, b string) int { return cmp.Compare(oddness(a), oddness(b)) })
	return paths
}

func oddness(path string) (score int) {
	name := strings.ToLower(filepath.Base(path))
	for _, word := range []string{"bold", "italic", "oblique", "light", "thin", "black", "mono", "condensed", "lastresort"} {
		score += 2 * strings.Count(name, word)
	}
	if !strings.Contains(name, "sans") {
		score++
	}
	return score
}

func fontFolders() []string {
	home, _ := os.UserHomeDir()
	switch runtime.GOOS {
	case "windows":
		return []string{filepath.Join(os.Getenv("SystemRoot"), "Fonts"), filepath.Join(home, `AppData\Local\Microsoft\Windows\Fonts`)}
	case "darwin":
		return []string{"/System/Library/Fonts", "/Library/Fonts", filepath.Join(home, "Library/Fonts")}
	}
	return []string{"/usr/share/fonts", "/usr/local/share/fonts", filepath.Join(home, ".local/share/fonts"), filepath.Join(home, ".fonts")}
}

// charactersOf reads only the character map of a font file. It returns nil for one that is
// broken, or that has pictures in place of outlines.
func charactersOf(path string) textfont.Cmap {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }() // it was only read
	loaders, err := opentype.NewLoaders(file)
	if err != nil || len(loaders) == 0 {
		return nil
	}
	for _, table := range []string{"CBDT", "sbix", "COLR", "SVG "} {
		if loaders[0].HasTable(opentype.MustNewTag(table)) {
			return nil
		}
	}
	raw, _ := loaders[0].RawTable(opentype.MustNewTag("cmap")) // without it, parsing fails
	table, _, err := tables.ParseCmap(raw)
	if err != nil {
		return nil
	}
	cmap, _, err := textfont.ProcessCmap(table, tables.FPNone)
	if err != nil {
		return nil
	}
	return cmap
}
