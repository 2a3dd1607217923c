package screen

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

// driver presses keys on the root model, and looks at every frame.
type driver struct {
	testing.TB
	*App
	frame string
}

func drive(t testing.TB, first Screen, w, h int) *driver {
	course, err := lessons.Open()
	if err != nil {
		t.Fatal(err)
	}
	app := &App{Look: draw.NewLook(true, false), Course: course, Memory: tutor.Remember(nil), Patient: true}
	d := &driver{TB: t, App: app.Start(t.Context(), first)}
	d.send(tea.WindowSizeMsg{Width: w, Height: h})
	d.send(app.Init()())
	return d
}

func open(t testing.TB, text string, mode lessons.Mode, w, h int) *driver {
	p, err := engine.Parse(engine.Text(text))
	if err != nil {
		t.Fatal(err)
	}
	return drive(t, Work(tutor.FileJob(p, mode), ""), w, h)
}

// update waits for work that the screen has put in the background.
func (d *driver) update(msg tea.Msg) {
	if _, command := d.Update(msg); d.busy {
		d.Update(command())
	}
}

func (d *driver) send(msg tea.Msg) {
	d.Helper()
	d.update(msg)
	d.frame = d.View()
	lines := strings.Split(d.frame, "\n")
	for _, line := range lines {
		if len(lines) > d.h || len(line) > d.w && ansi.StringWidth(line) > d.w {
			d.Fatalf("the frame is larger than %d by %d:\n%s", d.w, d.h, d.text())
		}
	}
}

var keyTypes = func() map[string]tea.KeyType {
	types := map[string]tea.KeyType{}
	for k := tea.KeyF20; k <= tea.KeyBackspace; k++ {
		if name := k.String(); name != "" && k != tea.KeyRunes {
			types[name] = k
		}
	}
	return types
}()

// press sends keys by their names. Any other word is typed.
func (d *driver) press(keys ...string) {
	d.Helper()
	for _, key := range keys {
		if k, ok := keyTypes[key]; ok && key != " " {
			d.send(tea.KeyMsg{Type: k})
		} else {
			d.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(key)})
		}
	}
}

// pressUntil is bounded, so that a screen that never comes fails the test at once.
func (d *driver) pressUntil(key string, done func() bool) {
	d.Helper()
	for n := 0; !done(); n++ {
		if d.press(key); n > 1000 {
			d.Fatalf("%s leads nowhere:\n%s", key, d.text())
		}
	}
}

// enter types each answer and presses Enter.
func (d *driver) enter(answers ...string) {
	d.Helper()
	for _, answer := range answers {
		d.press(answer, "enter")
	}
}

func (d *driver) text() string { return ansi.Strip(d.frame) }

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

func (d *driver) has(text string) bool { return strings.Contains(squeeze(d.text()), squeeze(text)) }

func (d *driver) sees(texts ...string) {
	d.Helper()
	for _, text := range texts {
		if !d.has(text) {
			d.Fatalf("%q is not on the screen:\n%s", text, d.text())
		}
	}
}

func (d *driver) lacks(text string) {
	d.Helper()
	if d.has(text) {
		d.Fatalf("%q is on the screen:\n%s", text, d.text())
	}
}

func (d *driver) work() *work { return d.top().(*work) }

// right is the answer to what is in hand, as the last hint gives it.
func (w *work) right() string {
	hints, _ := w.Help()
	if step := w.Shown(); step.Kind == sheet.Pick {
		for _, o := range step.Options {
			if strings.HasPrefix(hints[2], `The answer is "`+o.Label+`".`) {
				return o.Label
			}
		}
	}
	return strings.TrimSuffix(strings.TrimPrefix(hints[2], "It is "), ".")
}

// finish types the right answers to the end, and calls check at every question.
func (d *driver) finish(check func(*work)) {
	d.Helper()
	for w, n := d.work(), 0; !w.Over(); n++ {
		if n > 5000 {
			d.Fatalf("the run does not end:\n%s", d.text())
		}
		if !w.Asking() {
			d.press("enter")
			continue
		}
		check(w)
		before, answer := w.Shown(), w.right()
		if d.enter(answer); w.Rejected != nil || w.Asking() && w.Shown().Number == before.Number && before.Kind != sheet.Fill || d.has("cannot be read") {
			d.Fatalf("the hint's answer %q is not taken:\n%s", answer, d.text())
		}
	}
}
