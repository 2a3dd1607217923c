package screen

import (
	"context"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

const (
	beat   = 2500 * time.Millisecond
	breath = 100 * time.Millisecond // longer than a held key takes to repeat
)

// work is the screen on which a problem is worked.
type work struct {
	*tutor.Session
	job      tutor.Job
	practice *tutor.Practice // gives the next problem; may be nil
	finished func()          // is told when the result is reached; may be nil
	against  string          // what to compare with as soon as the screen opens

	ctx      context.Context
	cancel   context.CancelFunc
	input    field
	pasted   string    // the lines of a paste, which the field shows as one
	inspect  sheet.Ref // the cell that "why" is asked of; its Table is 0 otherwise
	decimals bool
	picture  bool // the picture fills the window
	autoplay int  // counts the times that it was switched; it runs while this is odd
	undone   int  // counts the undos
	scroll   map[int]draw.Offset
	drawn    draw.Drawn
	fresh    bool       // drawn is up to date
	retyped  bool       // it is up to date but for the typed text and the cell in hand
	moved    bool       // the last key only moved the cursor
	options  []draw.Box // where each option was drawn
	heading  typeset
	notes    typeset
	place    place
	typedAt  place // the question that the input belongs to
}

// place is what is in hand.
type place struct {
	step, cursor int
	reviewing    bool
}

// Work is the screen for a job. If against is not empty, it opens on a comparison with that.
func Work(job tutor.Job, against string) Screen { return &work{job: job, against: against} }

// Practise is the screen for a row of generated problems, starting with the given one.
func Practise(p *tutor.Practice, first tutor.Job) Screen { return &work{job: first, practice: p} }

func (w *work) start(a *App) {
	if a.Present {
		w.job.Present, w.job.Key = true, "" // a lecture starts from the top every time
	}
	w.ctx, w.cancel = context.WithCancel(a.ctx)
	a.brake.hold(w.cancel)
	w.Session = tutor.Start(w.ctx, w.job, a.Memory)
	w.input, w.decimals, w.scroll = newField(""), w.Problem.Method().Decimals, map[int]draw.Offset{}
}

func (w *work) close() {
	w.Close()
	w.cancel()
}

type tick struct {
	screen *work
	turn   int
}

// idle comes a moment after an undo, when the method can be played again without delaying a key.
type idle struct {
	screen *work
	undone int
}

func (w *work) undo(a *App) {
	w.Undo()
	w.undone++
	last := idle{w, w.undone}
	a.command = tea.Tick(breath, func(time.Time) tea.Msg { return last })
}

func (w *work) update(a *App, msg tea.Msg) {
	if w.Session == nil {
		w.start(a)
	}
	switch msg := msg.(type) {
	case entered:
		a.brake.hold(w.cancel)
		if against := w.against; against != "" {
			w.against = ""
			a.notice = w.compare(a, against)
		}
	case tick:
		if msg.screen == w && msg.turn == w.autoplay && w.Mode == lessons.Watch {
			w.Next()
			w.beat(a)
		}
	case idle:
		if msg == (idle{w, w.undone}) {
			w.CatchUp()
		}
		return
	case tea.MouseMsg:
		w.mouse(msg)
	case tea.KeyMsg:
		if msg.Type == tea.KeyRunes && w.paused() {
			w.Next()
			if w.after(a); w.Asking() && a.act(msg) {
				return
			}
		}
		current := w.fresh || w.retyped
		w.typed(msg)
		defer func() { w.retyped = current }()
	}
	w.after(a)
}

func (w *work) beat(a *App) {
	if next := (tick{w, w.autoplay}); w.Over() {
		w.autoplay += w.autoplay % 2
	} else if w.autoplay%2 == 1 {
		a.command = tea.Tick(beat, func(time.Time) tea.Msg { return next })
	}
}

// after brings the screen in line with the session.
func (w *work) after(a *App) {
	if w.fresh, w.retyped = false, false; a.top() != Screen(w) {
		return
	}
	if w.ctx.Err() != nil {
		a.pop()
		a.notice = "Stopped. Your earlier answers are saved."
		return
	}
	now := place{w.Shown().Number, w.Cursor(), w.Reviewing()}
	if w.Shown().Kind == sheet.Pick {
		now.cursor = 0
	}
	if now.step != w.place.step {
		w.inspect = sheet.Ref{}
		clear(w.scroll)
	}
	if w.place = now; now != w.typedAt && !now.reviewing { // a look at an earlier step keeps what is half typed
		w.input.Reset()
		w.typedAt = now
	}
	if w.Over() && w.finished != nil {
		w.finished()
		w.finished = nil
	}
}

// paused reports whether the student is between two questions, and may well be typing the answer to the next.
func (w *work) paused() bool {
	return w.Mode != lessons.Watch && !w.Present && w.Reviewing() && !w.Behind() && !w.inspecting()
}

func (w *work) typed(msg tea.KeyMsg) {
	if !w.Asking() || w.inspecting() {
		return
	}
	if w.picture = false; w.Rejected != nil && w.input.Value() == "" && msg.Type == tea.KeyBackspace && w.Shown().Kind != sheet.Pick {
		w.input.SetValue(w.Rejected.Text) // to mend it, and not type it all again
		return
	}
	if w.pasted = ""; msg.Paste && w.input.Value() == "" {
		w.pasted = strings.ReplaceAll(string(msg.Runes), "\r", "\n")
	}
	w.input.update(msg)
	if found := tutor.Matches(w.Shown().Options, w.input.Value()); found != nil && w.input.Value() != "" {
		w.Point(found[0])
	}
}

func (w *work) submit() {
	step, text := w.Shown(), w.input.Value()
	switch {
	case step.Kind == sheet.Pick && strings.TrimSpace(text) == "":
		text = step.Options[w.Cursor()].Label
	case w.pasted != "":
		text = w.pasted
	case strings.TrimSpace(text) == "":
		w.Say(tutor.Neutral, "Type your answer first."+map[bool]string{false: " ? gives a hint, and Ctrl+N does this one for you."}[w.Mode == lessons.Exam])
	}
	if w.Answer(text) || step.Kind == sheet.Pick {
		w.input.Reset()
	}
	w.pasted, w.picture = "", w.picture && step.Kind == sheet.Pick
}

func (w *work) mouse(msg tea.MouseMsg) {
	if turn := wheel(msg); turn < 0 {
		w.Previous()
	} else if turn > 0 && w.Reviewing() {
		w.Next()
	}
	x, y, ok := clicked(msg)
	if !ok {
		return
	}
	step, chosen := w.Shown(), slices.IndexFunc(w.options, func(b draw.Box) bool { return b.Holds(x, y) })
	at, onBoard := w.drawn.At(x, y)
	if onBoard {
		chosen = optionAt(step.Options, at)
	}
	blank := slices.IndexFunc(step.Blanks, func(b sheet.Blank) bool { return b.At == at && !b.Done })
	switch w.inspect = (sheet.Ref{}); {
	case w.Asking() && chosen >= 0 && chosen < len(step.Options):
		w.Point(chosen)
		w.input.Reset()
		w.submit()
	case w.Asking() && blank >= 0:
		w.Point(blank)
	case at.Row != sheet.All && at.Column != sheet.All && w.cellAt(at) != nil:
		w.inspect = at
	}
}

// optionAt is the option at a place, or the only one in the line of a heading, or -1.
func optionAt(options []sheet.Option, at sheet.Ref) int {
	if i := slices.IndexFunc(options, func(o sheet.Option) bool { return o.OnBoard && o.At.Covers(at) }); i >= 0 {
		return i
	}
	under := func(o sheet.Option) bool { return o.OnBoard && at.Covers(o.At) }
	if i := slices.IndexFunc(options, under); !slices.ContainsFunc(options[i+1:], under) {
		return i
	}
	return -1
}

func (w *work) inspecting() bool { return w.cellAt(w.inspect) != nil }

func (w *work) cellAt(at sheet.Ref) *sheet.Cell {
	for _, t := range w.Shown().Board.Tables {
		if t.ID == at.Table && 0 <= at.Row && at.Row < len(t.Rows) && 0 <= at.Column && at.Column < len(t.Columns) {
			return &t.Rows[at.Row].Cells[at.Column]
		}
	}
	return nil
}
