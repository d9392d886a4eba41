package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/fastpald/fastpald/pald"
)

// progressBar redraws one line of a terminal. A nil one draws nothing.
type progressBar struct {
	to           io.Writer
	columns      int
	began, drawn time.Time
	width        int // of what is on the line
}

const (
	// barDelay spares short runs a flicker.
	barDelay = 500 * time.Millisecond
	barEvery = 100 * time.Millisecond
)

func newProgressBar(w io.Writer, quiet bool) *progressBar {
	columns := terminalWidth(w)
	if quiet || columns == 0 {
		return nil
	}
	return &progressBar{to: raw(w), columns: columns}
}

// restart has the time that is left reckoned from now.
func (b *progressBar) restart() {
	if b != nil {
		b.began = time.Time{}
	}
}

func (b *progressBar) show(p pald.Progress) {
	if b == nil {
		return
	}
	now := time.Now()
	if b.began.IsZero() {
		b.began = now
	}
	if now.Sub(b.began) >= barDelay && now.Sub(b.drawn) >= barEvery {
		b.drawn = now
		b.draw(barLine(p, now.Sub(b.began), b.columns-1))
	}
}

func barLine(p pald.Progress, elapsed time.Duration, columns int) string {
	left := "estimating"
	if p.Done >= 0.01 {
		left = (time.Duration(float64(elapsed)*(1-p.Done)/p.Done) + time.Second/2).Round(time.Second).String() + " left"
	}
	cells := min(40, max(columns-32, 0))
	filled := int(p.Done * float64(cells))
	line := fmt.Sprintf("%-9s [%s%s] %3.0f%% %s", p.Pass, strings.Repeat("#", filled), strings.Repeat("-", cells-filled), 100*p.Done, left)
	return line[:min(len(line), columns)]
}

func (b *progressBar) draw(line string) {
	_, _ = fmt.Fprintf(b.to, "\r%-*s\r", b.width, line) // a lost bar is no loss
	b.width = len(line)
}

func (b *progressBar) clear() {
	if b != nil && b.width > 0 {
		b.draw("")
	}
}
