// Package screen is the full-screen tutor: a stack of screens under one Bubble Tea model.
package screen

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

const (
	leastWidth, leastHeight = 40, 12
	// patience is how long a key may take before the work goes on in the background.
	patience = 60 * time.Millisecond
)

// Screen is one thing to look at.
type Screen interface {
	// actions lists the keys that work now. They are tried before update.
	actions(*App) []action
	update(*App, tea.Msg)
	// view draws everything but the last line, which is the footer.
	view(*App, *draw.Frame)
}

// entered is sent to a screen when it comes to the top.
type entered struct{}

// App is the root model.
type App struct {
	Look    *draw.Look
	Course  *lessons.Course
	Memory  *tutor.Memory
	Present bool
	// Patient makes every key wait for its work, for tests.
	Patient bool

	ctx     context.Context
	stack   []Screen
	w, h    int
	begun   bool // the first screen has been entered
	notice  string
	command tea.Cmd

	// While a screen's update runs in the background, only these are touched.
	busy    bool
	brake   brake
	waiting []tea.Msg
	shown   string
	size    tea.WindowSizeMsg
}

// finished ends a background update. crash is set if it panicked.
type finished struct{ crash string }

// Start gives the app its first screen.
func (a *App) Start(ctx context.Context, first Screen) *App {
	a.ctx, a.stack, a.w, a.h = ctx, []Screen{first}, 80, 24
	return a
}

func (a *App) Init() tea.Cmd { return func() tea.Msg { return entered{} } }

func (a *App) top() Screen { return a.stack[len(a.stack)-1] }

func (a *App) push(s Screen) {
	a.stack = append(a.stack, s)
	s.update(a, entered{})
}

// pop goes back a screen, and from the first one quits.
func (a *App) pop() {
	if len(a.stack) == 1 {
		a.command = tea.Quit
		return
	}
	if closer, ok := a.top().(interface{ close() }); ok {
		closer.close()
	}
	a.stack = a.stack[:len(a.stack)-1]
	a.top().update(a, entered{})
}

func (a *App) quit() { a.command = tea.Quit }

// Update runs the top screen on another goroutine, so that a long search never freezes the terminal.
func (a *App) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	key, isKey := msg.(tea.KeyMsg)
	if size, ok := msg.(tea.WindowSizeMsg); ok && size.Width > 0 {
		a.size = size
	}
	switch done, isDone := msg.(finished); {
	case isKey && key.Type == tea.KeyCtrlC:
		return a, tea.Quit
	case isDone:
		return a, a.resume(done)
	case a.busy && isKey && key.Type == tea.KeyEsc:
		a.waiting = nil
		a.brake.pull()
	case a.busy:
		a.waiting = append(a.waiting, msg)
	default:
		return a, a.dispatch(msg)
	}
	return a, nil
}

func (a *App) dispatch(msg tea.Msg) tea.Cmd {
	done := make(chan finished, 1)
	go func() {
		var end finished
		defer func() {
			if r := recover(); r != nil {
				end.crash = fmt.Sprintf("%v\n%s", r, debug.Stack())
			}
			done <- end
		}()
		a.handle(msg)
	}()
	if a.Patient {
		return a.resume(<-done)
	}
	timer := time.NewTimer(patience)
	defer timer.Stop()
	select {
	case end := <-done:
		return a.resume(end)
	case <-timer.C:
		a.busy = true
		return func() tea.Msg { return <-done }
	}
}

// resume takes over from a finished update, and goes on with the keys that came meanwhile.
func (a *App) resume(end finished) tea.Cmd {
	if end.crash != "" {
		panic(end.crash) // here Bubble Tea catches it, and restores the terminal
	}
	command := a.command
	if a.busy, a.command = false, nil; len(a.waiting) == 0 {
		return command
	}
	next := a.waiting[0]
	a.waiting = a.waiting[1:]
	return tea.Batch(command, a.dispatch(next))
}

func (a *App) handle(msg tea.Msg) {
	if _, first := msg.(entered); !a.begun && !first { // a key can come before Init's message
		a.top().update(a, entered{})
	}
	a.begun = true
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			a.w, a.h = min(msg.Width, 1000), min(msg.Height, 500)
		}
	case tea.KeyMsg:
		if msg.Type == tea.KeyRunes && len(msg.Runes) > 1 && !msg.Paste { // keys that came in one read
			for _, r := range msg.Runes {
				a.handle(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
			}
			return
		}
		if msg.Type == tea.KeyCtrlJ {
			msg.Type = tea.KeyEnter
		}
		if a.notice = ""; !a.act(msg) {
			a.top().update(a, msg)
		}
	default:
		a.top().update(a, msg)
	}
	if trouble := a.Memory.Trouble(); trouble != "" {
		a.notice = trouble
	}
}

func (a *App) View() string {
	if a.busy {
		return a.busyView()
	}
	f := a.Look.NewFrame(a.w, a.h)
	if a.w < leastWidth || a.h < leastHeight {
		f.Lines(draw.Box{W: a.w, H: a.h}, a.Look.Wrap(a.w, draw.Span{Text: fmt.Sprintf("Please make the window at least %d by %d.", leastWidth, leastHeight)}))
	} else {
		a.top().view(a, f)
		a.footer(f)
	}
	a.shown = f.String()
	return a.shown
}
