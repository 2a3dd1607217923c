package screen

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/ortutor/ortutor/tui/internal/draw"
)

// action is a key that works now.
type action struct {
	key.Binding
	do    func()
	quiet bool // left out of the footer, though F1 lists it
}

// on binds keys, given with spaces between. The first is the one that is shown.
func on(keys, what string, do func()) action {
	names := strings.Fields(keys)
	shown := names[0]
	if i := slices.Index(names, "space"); i >= 0 {
		names[i] = " "
	}
	return action{Binding: key.NewBinding(key.WithKeys(names...), key.WithHelp(shown, what)), do: do}
}

func also(keys, what string, do func()) action {
	a := on(keys, what, do)
	a.quiet = true
	return a
}

// told is a footer entry for keys that the screen's own update handles.
func told(keys, what string) action {
	return action{Binding: key.NewBinding(key.WithHelp(keys, what))}
}

func (a *App) act(msg tea.KeyMsg) bool {
	actions := a.top().actions(a)
	if _, paging := a.top().(*pager); msg.Type == tea.KeyF1 && !paging {
		a.push(keyList(actions))
		return true
	}
	i := slices.IndexFunc(actions, func(action action) bool { return key.Matches(msg, action.Binding) })
	if i >= 0 {
		actions[i].do()
	}
	return i >= 0
}

func keyList(actions []action) *pager {
	return &pager{title: "Keys", lines: func(l *draw.Look, width int) (lines []draw.Line) {
		for _, action := range append(actions, told("ctrl+c", "quit; your answers are saved")) {
			names := strings.ReplaceAll(strings.Join(action.Keys(), ", "), ",  ", ", space")
			if names == "" {
				names = l.Text(action.Help().Key)
			}
			lines = append(lines, l.Hang(width, draw.Span{Text: names + strings.Repeat(" ", max(2, 30-draw.Width(names))), Style: draw.Heading}, draw.Span{Text: action.Help().Desc})...)
		}
		marks := l.Or("✓ right   ✗ wrong, and kept   ~ carries a kept mistake   [ ] pivot   ▼ enters   ◀ leaves   * chosen   × crossed out   ! look here   Δ changed",
			"X wrong, and kept   ~ carries a kept mistake   [ ] pivot   v enters   < leaves   * chosen   x crossed out   ! look here   # changed")
		return slices.Concat(lines, []draw.Line{nil}, l.Wrap(width, draw.Span{Text: "A cell takes 7/3, 2.33, 3 - 1/2 or 2M + 3. Type or paste a whole row with spaces between."}),
			[]draw.Line{{{Text: "Type x^2, a*b, sqrt(x), <= and >=; the screen sets them as mathematics."}}},
			l.Wrap(width, draw.Span{Text: strings.ReplaceAll(strings.ReplaceAll(strings.ReplaceAll(marks, "   ", "\x00"), " ", "\u00a0"), "\x00", ", ")}))
	}}
}

// footer shows as many of the keys as fit, and always the last of them and F1.
func (a *App) footer(f *draw.Frame) {
	if a.notice != "" {
		lines := f.Wrap(f.W-2, draw.Span{Text: a.notice, Style: draw.Carried})
		for i := range lines {
			f.Put(0, f.H-1-i, strings.Repeat(" ", f.W), draw.Normal)
			f.Embed(f.H-1-i, "", 0)
		}
		f.Lines(draw.Box{X: 1, Y: f.H - len(lines), W: f.W - 2, H: len(lines)}, lines)
		return
	}
	shown := slices.DeleteFunc(a.top().actions(a), func(action action) bool { return action.quiet })
	if _, paging := a.top().(*pager); !paging {
		shown = slices.Insert(shown, max(0, len(shown)-1), told("f1", "keys"))
	}
	width := func() (sum int) {
		for _, action := range shown {
			sum += draw.Width(f.Text(action.Help().Key)) + len(action.Help().Desc) + 4
		}
		return sum - 2
	}
	for len(shown) > 3 && width() > f.W {
		shown = slices.Delete(shown, len(shown)-3, len(shown)-2)
	}
	x := 1
	for i, action := range shown {
		if i > 0 {
			x = f.Put(x, f.H-1, f.Or(" · ", " | "), draw.Faint)
		}
		x = f.Put(f.Put(x, f.H-1, f.Text(action.Help().Key), draw.Strong)+1, f.H-1, action.Help().Desc, draw.Faint)
	}
}

// back is the key that leaves a screen.
func (a *App) back() action {
	if len(a.stack) == 1 {
		return on("esc", "quit", a.pop)
	}
	return on("esc", "back", a.pop)
}

func header(f *draw.Frame, left, right string) {
	right = f.Cut(f.Text(right), f.W*3/5)
	f.Put(1, 0, f.Cut(f.Text(left), f.W-draw.Width(right)-4), draw.Heading)
	f.Put(f.W-1-draw.Width(right), 0, right, draw.Strong)
}

func (a *App) busyView() string {
	lines := strings.Split(a.shown, "\n")
	lines[len(lines)-1] = " Working... esc stops"
	if a.size.Width > 0 {
		lines = lines[max(0, len(lines)-a.size.Height):]
		for i := range lines {
			lines[i] = ansi.Truncate(lines[i], a.size.Width, "")
		}
	}
	return strings.Join(lines, "\n")
}

// brake stops the work that is going on in the background. It is the one thing that both goroutines touch.
type brake struct {
	mu     sync.Mutex
	cancel context.CancelFunc
}

// hold makes cancel the thing that Esc calls.
func (b *brake) hold(cancel context.CancelFunc) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.cancel = cancel
}

func (b *brake) pull() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.cancel != nil {
		b.cancel()
	}
}
