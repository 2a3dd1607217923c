package lessons

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
)

// Page is a part of a lesson: text, and then at most one thing to do.
type Page struct {
	Title string
	Text  []Block
	Task  *Task // may be nil
}

// Mode is how much of a problem the student does.
type Mode string

const (
	Watch Mode = "watch" // nothing: each step is shown with its reason
	Guide Mode = "guide" // the decisions
	Solo  Mode = "solo"  // the decisions and the arithmetic
	Exam  Mode = "exam"  // everything, with no verdict until the end
)

// Modes lists the modes, from most help to least.
func Modes() []Mode { return []Mode{Watch, Guide, Solo, Exam} }

// Kind is the form of a task.
type Kind string

const (
	Problem    Kind = "problem"
	Choice     Kind = "choice"
	Number     Kind = "number"
	Expression Kind = "expression"
)

// Task is a problem to work, or a question.
type Task struct {
	Kind    Kind
	Name    string // unique in its lesson; progress is kept under it
	Mode    Mode   // of a problem
	Source  string // a problem's file
	Prompt  []Block
	Options []Option // of a question; for a number or an expression, the answers that are expected

	lesson *Lesson
	line   int // of the opening fence
}

// Option is an answer to a question.
type Option struct {
	Text  string
	Right bool
	Why   []Block

	line int
}

// Pages reads the lesson.
func (l *Lesson) Pages() ([]Page, error) {
	var (
		pages []Page
		page  Page
		text  []string
	)
	flush := func(title string) {
		if page.Text = parseText(text); len(page.Text) > 0 || page.Task != nil {
			pages = append(pages, page)
		}
		page, text = Page{Title: title}, nil
	}
	for i := l.body; i < len(l.lines); i++ {
		line := l.lines[i]
		fence := line[:len(line)-len(strings.TrimLeft(line, "`"))]
		if title, ok := strings.CutPrefix(line, "## "); ok {
			flush(strings.TrimSpace(title))
			continue
		}
		if len(fence) < 3 {
			text = append(text, line)
			continue
		}
		end := i + 1 + slices.IndexFunc(l.lines[i+1:], func(line string) bool { return strings.TrimSpace(line) == fence })
		if end == i {
			return nil, l.fault(i, "End it with a line of "+fence+".", "this block is never closed")
		}
		if words := strings.Fields(line[len(fence):]); len(words) < 2 && !slices.Contains([]Kind{Problem, Choice, Number, Expression}, Kind(strings.Join(words, ""))) {
			text = append(text, l.lines[i:end+1]...)
		} else {
			task, err := l.readTask(words, i, end)
			if err != nil {
				return nil, err
			}
			if slices.ContainsFunc(pages, func(p Page) bool { return p.Task != nil && p.Task.Name == task.Name }) {
				return nil, l.fault(i, "Give each problem and question its own name.", "the name %q is used twice", task.Name)
			}
			page.Task = task
			flush(page.Title) // what follows a task is a page of its own
		}
		i = end
	}
	if flush(""); len(pages) == 0 {
		return nil, l.fault(l.body-1, "Write its text below the title.", "the lesson is empty")
	}
	return pages, nil
}

func (l *Lesson) readTask(words []string, from, to int) (*Task, error) {
	words = append(words, "", "")
	t := &Task{Kind: Kind(words[0]), Name: words[1], Mode: Mode(words[2]), lesson: l, line: from}
	switch {
	case !slices.Contains([]Kind{Problem, Choice, Number, Expression}, t.Kind):
		return nil, l.fault(from, "The kinds are problem, choice, number and expression.", "there is no kind of block %q", t.Kind)
	case t.Name == "" || t.Mode == "" && slices.Contains(Modes(), Mode(t.Name)):
		return nil, l.fault(from, "Put a name after "+words[0]+"; progress is kept under it.", "this block has no name")
	case t.Kind != Problem:
		return t, l.readQuestion(t, to)
	case !slices.Contains(Modes(), t.Mode):
		return nil, l.fault(from, "End the line with watch, guide, solo or exam.", "this problem has no mode")
	}
	t.Source = strings.Join(l.lines[from+1:to], "\n") + "\n"
	return t, nil
}

func (l *Lesson) readQuestion(t *Task, to int) error {
	texts := [][]string{nil}
	for i := t.line + 1; i < to; i++ {
		if line := l.lines[i]; strings.HasPrefix(line, "+ ") || strings.HasPrefix(line, "- ") {
			t.Options, texts = append(t.Options, Option{Text: strings.TrimSpace(line[2:]), Right: line[0] == '+', line: i}), append(texts, nil)
		} else {
			texts[len(t.Options)] = append(texts[len(t.Options)], strings.TrimSpace(line))
		}
	}
	if t.Prompt = parseText(texts[0]); len(t.Prompt) == 0 || !slices.ContainsFunc(t.Options, func(o Option) bool { return o.Right }) {
		return l.fault(t.line, `Write the question, then the right answer after "+ ".`, "this block needs a question and a right answer")
	}
	for i := range t.Options {
		o := &t.Options[i]
		if o.Why = parseText(texts[i+1]); len(o.Why) == 0 {
			return l.fault(o.line, "Explain it on an indented line below.", "this answer has no explanation")
		}
		o.Text = strings.ReplaceAll(o.Text, "`", "")
	}
	return nil
}

// Problem reads the task's problem. An error has its place in the lesson's file.
func (t *Task) Problem() (*engine.Problem, error) {
	p, err := engine.Parse(engine.Text(t.Source))
	if bad, ok := errors.AsType[*sheet.InputError](err); ok {
		bad.File, bad.Line, bad.Column = clean(t.lesson.file), bad.Line+t.line+1, cmp.Or(bad.Column, 1)
	}
	return p, err
}

// Judge finds the option that a typed answer equals. An answer that equals none is wrong, and has no explanation.
func (t *Task) Judge(typed string) (Option, error) {
	same := engine.SameNumber
	if t.Kind == Expression {
		same = engine.SameFormula
	}
	for _, right := range []bool{true, false} {
		for _, o := range t.Options {
			if o.Right != right {
				continue
			}
			if ok, err := same(typed, o.Text); ok || err != nil {
				return o, err
			}
		}
	}
	return Option{Text: typed}, nil
}
