package screen

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

const proseWidth = 78

// lesson shows a lesson page by page. After the last comes a page that says what is next.
type lesson struct {
	*lessons.Lesson
	scroller
	pages []lessons.Page
	at    int
	err   error
	job   tutor.Job // of the page's problem

	option int
	input  field
	given  *lessons.Option // the answer that was last given on this page
	worked bool            // the page's problem has just been finished
	follow bool            // keep the end of the page in view
	rows   []int           // the line at which each option starts
}

// Lesson is the screen for a lesson, which opens where it was left.
func Lesson(l *lessons.Lesson) Screen { return &lesson{Lesson: l} }

func (l *lesson) task() *lessons.Task {
	if l.at < len(l.pages) {
		return l.pages[l.at].Task
	}
	return nil
}

func (l *lesson) turn(a *App, page int) {
	*l = lesson{Lesson: l.Lesson, pages: l.pages, at: page, input: newField("")}
	if t := l.task(); t != nil && t.Kind == lessons.Problem {
		l.job, l.err = tutor.LessonJob(l.Lesson, t)
	}
	if page < len(l.pages) {
		a.Memory.Reach(l.Name, l.pages, page, "")
	}
}

func (l *lesson) done(a *App) { a.Memory.Reach(l.Name, l.pages, l.at, l.task().Name) }

func (l *lesson) update(a *App, msg tea.Msg) {
	if l.pages == nil && l.err == nil {
		if l.pages, l.err = l.Pages(); l.err != nil {
			return
		}
		saved := a.Memory.Lessons[l.Name]
		if saved.Done && a.Memory.Last.Lesson != l.Name || a.Present {
			saved.Page = 0
		}
		l.turn(a, tutor.ResumePage(l.Name, l.pages, saved.Page, a.Memory.Last.Run))
		if l.job.Problem != nil && a.Memory.Last.Run == l.job.Key && !a.Present {
			l.work(a)
		}
		return
	}
	if _, back := msg.(entered); back && l.worked {
		l.turn(a, l.at+1)
	}
	l.wheel(msg)
	if _, y, ok := clicked(msg); ok && !l.solved() {
		if i := slices.Index(l.rows, y-2+l.top); i >= 0 && l.task() != nil && i < len(l.task().Options) {
			l.option = i
			l.answer(a)
		}
	}
	if l.typing() {
		l.input.update(msg)
	}
}

func (l *lesson) solved() bool { return l.given != nil && l.given.Right }

func (l *lesson) typing() bool {
	t := l.task()
	return t != nil && (t.Kind == lessons.Number || t.Kind == lessons.Expression) && !l.solved()
}

func (l *lesson) work(a *App) {
	a.push(&work{job: l.job, finished: func() { l.worked = true; l.done(a) }})
}

func (l *lesson) answer(a *App) {
	t := l.task()
	given, err := t.Options[l.option], error(nil)
	if l.typing() {
		if strings.TrimSpace(l.input.Value()) == "" {
			a.notice = "Type your answer first. ? shows it."
			return
		}
		if given, err = t.Judge(l.input.Value()); err != nil {
			a.notice = "That cannot be read: " + tutor.Brief(err)
			return
		}
		given.Text = l.input.Value()
		l.input.Reset()
	}
	if l.given, l.follow = &given, true; given.Right {
		l.done(a)
	}
}

func (l *lesson) actions(a *App) (actions []action) {
	t, next := l.task(), func() { l.turn(a, l.at+1) }
	forward := "enter space pgdown"
	choosing := t != nil && t.Kind == lessons.Choice && !l.solved()
	switch {
	case l.pages == nil:
		return []action{a.back()}
	case l.at == len(l.pages):
		actions = l.ending(a)
	case l.more() && !l.follow && l.input.Value() == "":
		actions = []action{on(map[bool]string{false: forward, true: "enter pgdown"}[l.typing()], "read on", func() { l.by(l.height - 1) })}
	case t == nil || l.solved() || l.err != nil:
		actions = []action{on(forward, "next", next)}
	case t.Kind == lessons.Problem:
		verb := map[lessons.Mode]string{lessons.Watch: "watch it", lessons.Guide: "work it with help"}[t.Mode]
		if verb == "" {
			verb = "work it"
		}
		actions = []action{on(forward, verb, func() { l.work(a) })}
	case choosing:
		step := func(way int) func() {
			return func() { l.option, l.follow = (l.option+way+len(t.Options))%len(t.Options), true }
		}
		actions = []action{told("↑↓", "choose"), on("enter pgdown", "answer", func() { l.answer(a) }), also("down tab", "next option", step(1)), also("up shift+tab", "the one before", step(-1))}
	default:
		actions = []action{on("enter", "check", func() { l.answer(a) }), on("?", "show me", func() {
			l.given, l.follow = &t.Options[slices.IndexFunc(t.Options, func(o lessons.Option) bool { return o.Right })], true
		})}
	}
	if l.input.Value() == "" && l.at < len(l.pages) {
		actions = append(actions, told("→", "skip"), also("right pgdown", "skip this page", next))
	}
	if l.input.Value() == "" && l.at > 0 {
		actions = append(actions, told("←", "page before"), also("left pgup", "the page before", func() { l.turn(a, l.at-1) }))
	}
	actions = append(actions, also("down", "scroll down", func() { l.by(1) }), also("up", "scroll up", func() { l.follow = false; l.by(-1) }))
	if !l.typing() {
		actions = append(actions, also("q", "quit", a.quit))
	}
	return append(actions, a.back())
}

func (l *lesson) ending(a *App) (actions []action) {
	if next := a.Course.After(l.Lesson); next != nil {
		actions = append(actions, on("enter pgdown", "next lesson", func() { *l = lesson{Lesson: next}; l.update(a, entered{}) }))
	}
	if len(l.Methods) > 0 {
		if m, err := engine.Lookup(l.Methods[0]); err == nil {
			actions = append(actions, on("p", "practise", func() { a.practise(m, 1, "") }))
		}
	}
	return actions
}

func (l *lesson) view(a *App, f *draw.Frame) {
	width := min(f.W-2, proseWidth)
	header(f, l.Chapter.Title+" › "+l.Title, fmt.Sprintf("%d of %d", min(l.at+1, len(l.pages)), len(l.pages)))
	var lines []draw.Line
	l.rows = nil
	if l.at < len(l.pages) {
		page := l.pages[l.at]
		if page.Title != "" {
			lines = append(f.Wrap(width, draw.Span{Text: page.Title, Style: draw.Strong}), nil)
		}
		if lines = append(lines, f.Prose(width, page.Text)...); page.Task != nil && l.err == nil {
			if len(page.Text) > 0 {
				lines = append(lines, nil)
			}
			lines = l.taskLines(f.Look, width, lines)
		}
	} else if l.err == nil {
		lines = l.lastPage(a, width)
	}
	if l.err != nil {
		lines = append(lines, f.Verbatim("\n"+l.err.Error(), draw.Bad)...)
	}
	box := draw.Box{X: 1, Y: 2, W: f.W - 2, H: f.H - 3}
	if l.typing() {
		box.H--
		l.input.draw(f, 1, f.H-2, "Your answer")
	}
	if l.follow {
		l.top = len(lines)
	}
	l.draw(f, box, lines)
}

func (l *lesson) taskLines(look *draw.Look, width int, lines []draw.Line) []draw.Line {
	t := l.task()
	if t.Kind == lessons.Problem {
		for line := range strings.Lines(tutor.Preview(l.job.Problem)) {
			lines = append(lines, draw.Line{{Text: "   " + look.Text(strings.TrimRight(line, "\n")), Style: draw.Math}})
		}
		return lines
	}
	lines = append(append(lines, look.Prose(width, t.Prompt)...), nil)
	for i := 0; t.Kind == lessons.Choice && i < len(t.Options); i++ {
		marker, style := draw.Span{Text: look.Or("  ○ ", "  - "), Style: draw.Faint}, draw.Normal
		if i == l.option {
			marker, style = draw.Span{Text: look.Or("› ● ", "> * "), Style: draw.Accent}, draw.Strong
		}
		l.rows = append(l.rows, len(lines))
		lines = append(lines, look.Hang(width, marker, draw.Span{Text: t.Options[i].Text, Style: style})...)
	}
	if l.given == nil {
		return lines
	}
	if t.Kind == lessons.Choice {
		lines = append(lines, nil)
	}
	return append(lines, remark(look, width, map[bool]tutor.Tone{true: tutor.Right, false: tutor.Wrong}[l.given.Right], draw.Span{Text: tutor.Explain(t, *l.given)})...)
}

func (l *lesson) lastPage(a *App, width int) (lines []draw.Line) {
	say := func(text string, style draw.Style) {
		lines = append(append(lines, a.Look.Wrap(width, draw.Span{Text: text, Style: style})...), nil)
	}
	var skipped []string
	for i, p := range l.pages {
		if p.Task != nil && !slices.Contains(a.Memory.Lessons[l.Name].Tasks, p.Task.Name) {
			skipped = append(skipped, fmt.Sprint("page ", i+1))
		}
	}
	if len(skipped) == 0 {
		say("You have finished this lesson.", draw.Strong)
	} else {
		say("That is the end of this lesson.", draw.Strong)
		say("It counts as done once you have done what you skipped or had shown to you: "+strings.Join(skipped, ", ")+".", draw.Normal)
	}
	if next := a.Course.After(l.Lesson); next != nil {
		say("Next: "+next.Title, draw.Heading)
	}
	return lines
}
