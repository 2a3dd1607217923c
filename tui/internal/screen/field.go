package screen

import (
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/tui/internal/draw"
)

const maxTyped = 4000

// field is a line to type in.
type field struct{ textinput.Model }

func newField(text string) field {
	input := textinput.New()
	input.CharLimit = maxTyped
	input.Cursor.SetMode(cursor.CursorStatic)
	input.KeyMap.Paste.SetEnabled(false) // the terminal pastes; this would run a clipboard program
	input.Focus()
	input.SetValue(text)
	return field{input}
}

func (f *field) update(msg tea.Msg) {
	if key, ok := msg.(tea.KeyMsg); ok {
		f.Model, _ = f.Update(key)
	}
}

// draw puts the label and the text on a line, scrolled so that the caret is in view.
func (f *field) draw(frame *draw.Frame, x, y int, label string) {
	x = frame.Put(x, y, frame.Cut(frame.Text(label), frame.W/2)+frame.Or(" › ", " > "), draw.Heading)
	text, at := []rune(f.Value()+" "), f.Position()
	from := at
	for width := 2; from > 0 && x+width < frame.W-1; from-- {
		width += draw.Width(string(text[from-1]))
	}
	x = frame.Put(x, y, string(text[from:at]), draw.Normal)
	frame.Put(frame.Put(x, y, string(text[at]), draw.Active), y, string(text[at+1:]), draw.Normal)
}

// prompt asks for one line, over the screen below it. done returns a complaint, or "" to accept.
type prompt struct {
	field
	label, help string
	done        func(text string) string
}

func (a *App) ask(label, help, text string, done func(string) string) {
	a.push(&prompt{newField(text), label, help, done})
}

func (p *prompt) actions(a *App) []action {
	return []action{on("enter", "accept", func() {
		a.stack = a.stack[:len(a.stack)-1]
		if complaint := p.done(strings.TrimSpace(p.Value())); complaint != "" {
			p.help, a.stack = complaint, append(a.stack, p)
		}
	}), on("esc", "cancel", a.pop)}
}

func (p *prompt) update(_ *App, msg tea.Msg) { p.field.update(msg) }

func (p *prompt) view(a *App, f *draw.Frame) {
	a.stack[len(a.stack)-2].view(a, f)
	help := f.Wrap(f.W-2, draw.Span{Text: p.help})
	help = help[:min(len(help), 4)]
	for y := f.H - 3 - len(help); y < f.H; y++ {
		f.Put(0, y, strings.Repeat(" ", f.W), draw.Normal)
		f.Embed(y, "", 0)
	}
	f.Put(1, f.H-3-len(help), strings.Repeat(f.Or("─", "-"), f.W-2), draw.Faint)
	f.Lines(draw.Box{X: 1, Y: f.H - 2 - len(help), W: f.W - 2, H: len(help)}, help)
	p.draw(f, 1, f.H-2, p.label)
}
