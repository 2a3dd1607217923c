// Package tui runs the tutor in a terminal: on the full screen, or as a plain dialogue.
package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/term"
	"github.com/muesli/termenv"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/lessons/progress"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/hush"
	"github.com/ortutor/ortutor/tui/internal/plain"
	"github.com/ortutor/ortutor/tui/internal/screen"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

func init() { hush.Restore() }

// Options say what to open, and how. With none of Lesson, Problem, Practice and Editor, the course menu opens.
type Options struct {
	Course *lessons.Course // nil is the built-in course
	Store  *progress.Store // nil keeps nothing

	Lesson   *lessons.Lesson
	Continue bool // open the lesson that the student should go on with
	Problem  *engine.Problem
	Compare  string // with Problem: another method or setting to show beside it, such as "newton" or "rule=bland"
	Practice string // a method's name
	Draw     engine.Draw
	Editor   bool

	Mode    lessons.Mode // for a problem outside a lesson; if empty, Solo, or Watch when presenting
	Present bool
	Plain   bool
	ASCII   bool

	In       io.Reader // nil is standard input
	Out, Err io.Writer // nil is standard output, and standard error
}

// Run runs the tutor until the student quits or ctx is cancelled. It always restores the terminal.
func Run(ctx context.Context, o Options) (err error) {
	o.In, o.Out, o.Err = cmp.Or[io.Reader](o.In, os.Stdin), cmp.Or[io.Writer](o.Out, os.Stdout), cmp.Or[io.Writer](o.Err, os.Stderr)
	if o.Course == nil {
		if o.Course, err = lessons.Open(); err != nil {
			return err
		}
	}
	job, practice, err := o.job()
	if err != nil {
		return err
	}
	if !o.Plain && !isTerminal(o.Out) {
		return errors.New("the tutor needs a terminal that can move its cursor, and this is not one\n" +
			`Add --plain for a dialogue of whole lines, or run "ortutor solve FILE", "ortutor check FILE" or "ortutor --help"`)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	memory := tutor.Remember(o.Store)
	defer func() {
		memory.Flush()
		if trouble := memory.Trouble(); trouble != "" {
			fmt.Fprintln(o.Err, trouble)
		}
	}()
	if o.Continue {
		o.Lesson = memory.Onward(o.Course)
	}
	if o.Plain {
		return o.dialogue(ctx, memory, job, practice)
	}
	return o.screens(ctx, memory, job, practice)
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(f.Fd()) && os.Getenv("TERM") != "dumb"
}

func (o Options) mode() lessons.Mode {
	if o.Present {
		return cmp.Or(o.Mode, lessons.Watch)
	}
	return cmp.Or(o.Mode, lessons.Solo)
}

func (o Options) job() (job tutor.Job, practice *tutor.Practice, err error) {
	switch {
	case o.Practice != "":
		practice = &tutor.Practice{Method: o.Practice, Draw: o.Draw, Mode: o.mode()}
		job, err = practice.Next()
	case o.Problem != nil:
		if job = tutor.FileJob(o.Problem, o.mode()); o.Compare != "" {
			_, err = tutor.Vary(o.Problem, o.Compare)
		}
	}
	job.Insist = o.Mode != ""
	return job, practice, err
}

func (o Options) dialogue(ctx context.Context, memory *tutor.Memory, job tutor.Job, practice *tutor.Practice) error {
	if o.Editor || o.Compare != "" {
		return errors.New("the editor and comparisons need the full screen\nWrite the problem in a file, and run \"ortutor open FILE --plain\"")
	}
	d := (&plain.Dialogue{Course: o.Course, Memory: memory, Present: o.Present}).Start(ctx, o.In, o.Out)
	switch {
	case practice != nil:
		return cmp.Or(d.Practise(practice, job), ctx.Err())
	case job.Problem != nil:
		d.Work(job)
	case o.Lesson != nil:
		d.Lesson(o.Lesson)
	default:
		d.Menu()
	}
	return ctx.Err()
}

func (o Options) screens(ctx context.Context, memory *tutor.Memory, job tutor.Job, practice *tutor.Practice) error {
	first := screen.Home()
	switch {
	case practice != nil:
		first = screen.Practise(practice, job)
	case job.Problem != nil:
		first = screen.Work(job, o.Compare)
	case o.Lesson != nil:
		first = screen.Lesson(o.Lesson)
	case o.Editor:
		first = screen.Editor(o.mode())
	}
	lipgloss.SetColorProfile(termenv.ANSI) // the text area's caret; it was detected while TERM was hidden
	app := &screen.App{Look: draw.NewLook(os.Getenv("NO_COLOR") == "", o.ASCII), Course: o.Course, Memory: memory, Present: o.Present}
	options := []tea.ProgramOption{tea.WithContext(ctx), tea.WithOutput(o.Out), tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithoutSignalHandler()}
	if o.In != io.Reader(os.Stdin) { // left alone, Bubble Tea opens the terminal itself when a problem was piped in
		options = append(options, tea.WithInput(o.In))
	}
	_, err := tea.NewProgram(app.Start(ctx, first), options...).Run()
	return cmp.Or(ctx.Err(), err)
}
