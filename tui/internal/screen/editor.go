package screen

import (
	"errors"
	"fmt"
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textarea"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/lessons/progress"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

const draftKey = "draft"

// editor is where a problem is typed. It reads the text again after every change.
type editor struct {
	area    textarea.Model
	apply   func(*engine.Problem) // takes a what-if; nil for a problem of the student's own
	mode    lessons.Mode
	name    string
	history []string
	begun   bool

	read    string
	problem *engine.Problem
	err     error
}

// Editor is the screen for typing a problem, which is then worked in the given mode.
func Editor(mode lessons.Mode) Screen {
	e := newEditor("", nil)
	e.mode = mode
	return e
}

func newEditor(text string, apply func(*engine.Problem)) *editor {
	e := &editor{area: textarea.New(), apply: apply, name: "problem.or"}
	e.area.Prompt, e.area.MaxHeight, e.area.MaxWidth = "", 999, 0
	e.area.FocusedStyle, e.area.BlurredStyle = textarea.Style{}, textarea.Style{}
	e.area.FocusedStyle.LineNumber = e.area.FocusedStyle.LineNumber.Faint(true)
	e.area.Cursor.SetMode(cursor.CursorStatic)
	e.area.KeyMap.Paste.SetEnabled(false)
	e.area.Focus()
	e.set(text)
	return e
}

func (e *editor) set(text string) {
	e.area.SetValue(strings.TrimRight(text, "\n"))
	for i := 0; e.area.Line() > 0 && i < len(text); i++ {
		e.area.CursorUp()
	}
	e.area.CursorEnd()
	e.read = e.area.Value()
	e.problem, e.err = engine.Parse(engine.Text(e.read))
}

// changed reads the text again, and keeps a draft of it.
func (e *editor) changed(a *App, before string) {
	if e.read = e.area.Value(); e.read == before {
		return
	}
	e.history = append(e.history, before)
	if e.problem, e.err = engine.Parse(engine.Text(e.read)); e.apply == nil {
		a.Memory.Put(draftKey, progress.Run{Problem: e.read})
	}
}

func (e *editor) actions(a *App) (actions []action) {
	switch {
	case e.err != nil:
	case e.apply != nil:
		actions = append(actions, on("ctrl+r f5", "recompute", func() { e.apply(e.problem); a.pop() }))
	default:
		actions = append(actions, on("ctrl+r f5", "work it", func() { a.push(Work(tutor.FileJob(e.problem, e.mode), "")) }))
	}
	actions = append(actions, on("ctrl+s", "save", func() {
		text := e.read + "\n"
		if !strings.Contains(text, "format:") {
			text = "format: 1\n" + text
		}
		a.save(e.name, text, func(name string) { e.name, a.notice = name, "Saved as "+name+"." })
	}), on("ctrl+t", "template", func() { e.template(a) }))
	if before := e.read; before != "" && e.apply == nil {
		actions = append(actions, on("ctrl+l", "empty it", func() { e.set(""); e.changed(a, before) }))
	}
	if n := len(e.history); n > 0 {
		actions = append(actions, on("ctrl+z", "undo", func() {
			before := e.read
			e.set(e.history[n-1])
			e.changed(a, before)
			e.history = e.history[:n-1]
		}))
	}
	return append(actions, a.back())
}

func (e *editor) template(a *App) {
	a.push(methodMenu("Start from a template", func(m engine.Method) {
		before := e.read
		e.set(m.Example)
		e.changed(a, before)
		a.pop()
	}))
}

func (e *editor) update(a *App, msg tea.Msg) {
	if e.apply == nil && !e.begun {
		e.begun = true
		if e.set(a.Memory.Run(draftKey).Problem); e.read == "" {
			simplex, _ := engine.Lookup("simplex")
			e.set(simplex.Example)
		}
	}
	if key, ok := msg.(tea.KeyMsg); ok {
		if key.Type == tea.KeyTab {
			key = tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("  ")}
		}
		if key.Paste {
			key.Runes = []rune(strings.ReplaceAll(string(key.Runes), "\r\n", "\n"))
		}
		e.area, _ = e.area.Update(key)
		e.changed(a, e.read)
	}
}

func (e *editor) view(_ *App, f *draw.Frame) {
	header(f, map[bool]string{true: "Your own problem", false: "What if?"}[e.apply == nil], "Type it as your book prints it")
	area, side := draw.Box{Y: 2, W: f.W - 1, H: (f.H - 4) * 3 / 5}, draw.Box{X: 1, W: f.W - 2}
	if side.Y, side.H = area.Y+area.H+1, f.H-area.H-4; f.W >= 100 {
		area.W, area.H = f.W/2, f.H-4
		side = draw.Box{X: area.W + 2, Y: 2, W: f.W - area.W - 3, H: area.H}
	} else {
		f.Put(1, side.Y-1, strings.Repeat(f.Or("─", "-"), side.W), draw.Faint)
	}
	e.area.SetWidth(area.W)
	e.area.SetHeight(area.H)
	for i, line := range strings.Split(e.area.View(), "\n") {
		if line = ansi.Truncate(line, area.W, ""); i < area.H {
			f.Embed(area.Y+i, line, ansi.StringWidth(line))
		}
	}
	f.Lines(side, e.verdict(f.Look, side.W))
}

// verdict is the fault with its place, or else the problem as it was read.
func (e *editor) verdict(l *draw.Look, width int) []draw.Line {
	if strings.TrimSpace(e.read) == "" {
		return l.Wrap(width, draw.Span{Text: "Type or paste your problem. Ctrl+T gives a template for any method."})
	}
	if bad, ok := errors.AsType[*sheet.InputError](e.err); ok {
		lines := remark(l, width, tutor.Wrong, draw.Span{Text: fmt.Sprintf("Line %d: %s.", max(bad.Line, 1), bad.Cause)})
		if source := []rune(bad.Source); bad.Column > 0 && bad.Column <= len(source)+1 {
			from := max(0, bad.Column-width+8)
			lines = append(lines, draw.Line{{Text: "  " + string(source[from:])}},
				draw.Line{{Text: strings.Repeat(" ", 2+draw.Width(string(source[from:bad.Column-1]))) + "^", Style: draw.Bad}})
		}
		return append(lines, l.Wrap(width, draw.Span{Text: bad.Remedy})...)
	} else if e.err != nil {
		return remark(l, width, tutor.Wrong, draw.Span{Text: e.err.Error()})
	}
	lines := remark(l, width, tutor.Right, draw.Span{Text: e.problem.Method().Title + ". It is read as:"})
	for _, note := range e.problem.Notes() {
		lines = append(lines, l.Wrap(width, draw.Span{Text: note, Style: draw.Carried})...)
	}
	return append(lines, l.Verbatim(strings.Replace(e.problem.String(), "method: "+e.problem.Method().Name+"\n", "", 1), draw.Math)...)
}
