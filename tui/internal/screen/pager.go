package screen

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/tui/internal/draw"
)

// scroller shows the part of some lines that fits.
type scroller struct{ top, height, total int }

func (s *scroller) by(lines int) { s.top = max(0, min(s.top+lines, s.total-s.height)) }

func (s *scroller) more() bool { return s.top+s.height < s.total }

func (s *scroller) wheel(msg tea.Msg) { s.by(3 * wheel(msg)) }

// wheel is -1 for a turn up, 1 for a turn down, and 0 for any other message.
func wheel(msg tea.Msg) int {
	mouse, _ := msg.(tea.MouseMsg)
	return map[tea.MouseButton]int{tea.MouseButtonWheelUp: -1, tea.MouseButtonWheelDown: 1}[mouse.Button]
}

func clicked(msg tea.Msg) (x, y int, ok bool) {
	mouse, _ := msg.(tea.MouseMsg)
	return mouse.X, mouse.Y, mouse.Button == tea.MouseButtonLeft && mouse.Action == tea.MouseActionPress
}

func (s *scroller) draw(f *draw.Frame, box draw.Box, lines []draw.Line) {
	if s.total, s.height = len(lines), max(box.H, 0); s.total > s.height && s.height > 1 {
		s.height--
	}
	s.by(0)
	f.Lines(draw.Box{X: box.X, Y: box.Y, W: box.W, H: s.height}, lines[s.top:])
	if s.more() && box.H > 1 {
		f.Put(box.X, box.Y+s.height, f.Or("↓ more", "v more"), draw.Accent)
	}
}

// pager shows a text.
type pager struct {
	scroller
	title string
	lines func(l *draw.Look, width int) []draw.Line
}

// textPager keeps the text's columns, and wraps only the lines that are too long.
func textPager(title, text string) *pager {
	return &pager{title: title, lines: func(l *draw.Look, width int) (lines []draw.Line) {
		for _, line := range l.Verbatim(text, draw.Normal) {
			if line.Width() > width {
				lines = append(lines, l.Wrap(width, line...)...)
			} else {
				lines = append(lines, line)
			}
		}
		return lines
	}}
}

func (p *pager) actions(a *App) []action {
	var actions []action
	if p.total > p.height {
		actions = []action{told("↑↓", "scroll"), also("down j", "down", func() { p.by(1) }), also("up k", "up", func() { p.by(-1) }),
			also("pgdown space", "next page", func() { p.by(p.height) }), also("pgup", "last page", func() { p.by(-p.height) })}
	}
	return append(actions, on("esc enter q f1", "back", a.pop))
}

func (p *pager) update(_ *App, msg tea.Msg) { p.wheel(msg) }

func (p *pager) view(_ *App, f *draw.Frame) {
	header(f, p.title, "")
	p.draw(f, draw.Box{X: 1, Y: 2, W: f.W - 2, H: f.H - 3}, p.lines(f.Look, f.W-2))
}
