// Package meter shows on a terminal that slow work is going on.
package meter

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/term"
)

const (
	patience = time.Second // quicker work shows nothing
	interval = 200 * time.Millisecond
)

// Meter is one line of progress. It is safe for concurrent use.
type Meter struct {
	w     io.Writer
	doing string
	began time.Time
	total int

	mu    sync.Mutex
	timer *time.Timer // nil if nothing is to be drawn
	done  int
	shown int // the width of what is on the line
}

// Start begins to time some work, of total parts if that is known. It draws only if w is a terminal.
func Start(w io.Writer, doing string, total int) *Meter {
	if f, ok := w.(*os.File); ok && term.IsTerminal(f.Fd()) {
		return start(w, doing, total)
	}
	return &Meter{}
}

func start(w io.Writer, doing string, total int) *Meter {
	m := &Meter{w: w, doing: doing, total: total, began: time.Now()}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.timer = time.AfterFunc(patience, m.draw)
	return m
}

func (m *Meter) draw() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.timer == nil {
		return
	}
	line := m.doing
	if m.total > 1 {
		line += fmt.Sprintf(" %d of %d", m.done, m.total)
	}
	line += fmt.Sprintf("... %d s (Ctrl-C stops)", time.Since(m.began)/time.Second)
	fmt.Fprint(m.w, "\r"+line)
	m.shown = len(line)
	m.timer.Reset(interval)
}

// erase uses spaces, which every terminal understands. Two more cover an echoed "^C".
func (m *Meter) erase() {
	if m.shown > 0 {
		fmt.Fprint(m.w, "\r"+strings.Repeat(" ", m.shown+2)+"\r")
		m.shown = 0
	}
}

// Advance counts one part as done.
func (m *Meter) Advance() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done++
}

// Stop takes the line away.
func (m *Meter) Stop() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.erase(); m.timer != nil {
		m.timer.Stop()
		m.timer = nil
	}
}

// Around gives a writer of whole lines that may share the terminal with the meter.
func (m *Meter) Around(w io.Writer) io.Writer {
	if f, ok := w.(*os.File); ok && !term.IsTerminal(f.Fd()) {
		return w
	}
	return shared{m, w}
}

type shared struct {
	meter *Meter
	w     io.Writer
}

func (s shared) Write(p []byte) (int, error) {
	s.meter.mu.Lock()
	defer s.meter.mu.Unlock()
	s.meter.erase()
	return s.w.Write(p)
}
