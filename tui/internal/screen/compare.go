package screen

import (
	"cmp"
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

// comparison shows two runs of one problem side by side, a stage at a time.
type comparison struct {
	sides   [2]side
	at      int
	picture bool
}

type side struct {
	name   string
	stages []sheet.Step // the last step of each
	*sheet.Solution
}

// compare opens a comparison with the problem changed as the text says, or returns a complaint.
func (w *work) compare(a *App, text string) string {
	other, err := tutor.Vary(w.Worked(), text)
	if err != nil {
		return tutor.Brief(err)
	}
	c := &comparison{}
	for i, p := range []*engine.Problem{w.Worked(), other} {
		s := side{name: p.Method().Title}
		if s.Solution, err = engine.Solve(w.ctx, p); err != nil {
			return "The comparison was stopped."
		}
		for k, step := range s.Steps {
			if step.Kind == sheet.End || s.Steps[k+1].Stage != step.Stage && len(step.Board.Tables) > 0 {
				s.stages = append(s.stages, step)
			}
		}
		if i == 1 && s.name == c.sides[0].name {
			s.name = text
		}
		c.sides[i] = s
	}
	a.push(c)
	return ""
}

func (c *comparison) last() int { return max(len(c.sides[0].stages), len(c.sides[1].stages)) - 1 }

func (c *comparison) actions(a *App) []action {
	var actions []action
	if c.at < c.last() {
		actions = append(actions, on("enter space right pgdown", "next", func() { c.at++ }), on("end", "results", func() { c.at = c.last() }))
	}
	if c.at > 0 {
		actions = append(actions, told("←", "back"), also("left pgup", "the stage before", func() { c.at-- }), also("home", "the start", func() { c.at = 0 }))
	}
	if slices.ContainsFunc(c.sides[:], func(s side) bool { return s.stage(c.at).Board.Picture != nil }) {
		actions = append(actions, on("p ctrl+p", map[bool]string{false: "pictures", true: "tables"}[c.picture], func() { c.picture = !c.picture }))
	}
	return append(actions, also("q", "quit", a.quit), a.back())
}

func (s side) stage(i int) sheet.Step { return s.stages[min(i, len(s.stages)-1)] }

func (c *comparison) update(*App, tea.Msg) {}

func (c *comparison) view(_ *App, f *draw.Frame) {
	width := (f.W - 5) / 2
	for y := range f.H - 1 {
		f.Put(width+2, y, f.Or("│", "|"), draw.Faint)
	}
	for i, s := range c.sides {
		x, step := 1+i*(width+3), s.stage(c.at)
		f.Put(x, 0, f.Cut(f.Text(s.name), width), draw.Heading)
		f.Put(x, 1, f.Cut(f.Text(fmt.Sprintf("%s (%d of %d)", step.Stage, min(c.at+1, len(s.stages)), len(s.stages))), width), draw.Strong)
		talk := f.Wrap(width, draw.Span{Text: step.Outcome})
		if step.Result != nil {
			talk = append(f.Wrap(width, draw.Span{Text: cmp.Or(step.Result.Summary, string(step.Result.Status)), Style: draw.Heading}), talk...)
		}
		body := draw.Box{X: x, Y: 3, W: width, H: f.H - 5 - f.H/5}
		if c.picture && step.Board.Picture != nil {
			f.Picture(body, step.Board.Picture)
		} else {
			f.Board(body, &draw.View{Board: step.Board, Decimals: s.Decimals})
		}
		f.Lines(draw.Box{X: x, Y: body.Y + body.H + 1, W: width, H: f.H / 5}, talk)
	}
}
