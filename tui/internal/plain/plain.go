// Package plain is the tutor as a dialogue of whole lines, with no cursor movement and no colour.
package plain

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

const width = 78

// Dialogue is one sitting.
type Dialogue struct {
	Course  *lessons.Course
	Memory  *tutor.Memory
	Present bool

	ctx   context.Context
	look  *draw.Look
	lines chan string
	out   io.Writer
	over  bool
}

// Start connects the dialogue. It reads on another goroutine, so that a cancelled ctx ends a wait.
func (d *Dialogue) Start(ctx context.Context, in io.Reader, out io.Writer) *Dialogue {
	d.ctx, d.look, d.out, d.lines = ctx, draw.PlainLook(), out, make(chan string)
	go func() {
		defer close(d.lines)
		for scanner := bufio.NewScanner(in); scanner.Scan(); {
			select {
			case d.lines <- scanner.Text():
			case <-ctx.Done():
				return
			}
		}
	}()
	return d
}

func (d *Dialogue) print(text string) {
	if _, err := io.WriteString(d.out, text); err != nil {
		d.over = true
	}
}

func (d *Dialogue) say(text string) { d.print(draw.Print(d.look.Wrap(width, draw.Span{Text: text}))) }

// ask reads a line. At the end of the input, and on "quit", it ends the dialogue and returns false.
func (d *Dialogue) ask(prompt string) (string, bool) {
	d.say(d.Memory.Trouble())
	if d.over {
		return "", false
	}
	d.print(d.look.Text(prompt) + "> ")
	var line string
	ok := false
	select {
	case line, ok = <-d.lines:
	case <-d.ctx.Done():
	}
	line = strings.TrimSpace(line)
	d.over = !ok || line == "quit"
	d.print("\n")
	return line, !d.over
}

// Menu lists the lessons, and opens the one that is named.
func (d *Dialogue) Menu() {
	all := d.Course.Lessons()
	for listed := false; !d.over; listed = true {
		if job, ok := d.Memory.Unfinished(); ok {
			d.say("Enter continues: " + job.Title + ".")
		} else {
			d.say("Enter continues: " + d.Memory.Onward(d.Course).Title + ".")
		}
		if !listed {
			d.say(`Or type a lesson's number or name. "list" lists them, and "quit" ends.`)
		}
		text, ok := d.ask("lesson")
		n, _ := strconv.Atoi(text)
		switch job, unfinished := d.Memory.Unfinished(); {
		case !ok || text == "q":
			return
		case text == "" && unfinished:
			d.Work(job)
		case text == "":
			d.Lesson(d.Memory.Onward(d.Course))
		case 1 <= n && n <= len(all):
			d.Lesson(all[n-1])
		case d.Course.Lesson(text) != nil:
			d.Lesson(d.Course.Lesson(text))
		default:
			for i, l := range all {
				d.say(fmt.Sprintf("%d. %s (%s, %s)", i+1, l.Title, l.Name, d.Memory.State(l.Name)))
			}
		}
	}
}

// Lesson goes through a lesson from where it was left.
func (d *Dialogue) Lesson(l *lessons.Lesson) {
	pages, err := l.Pages()
	if err != nil {
		d.print(err.Error() + "\n")
		return
	}
	saved := d.Memory.Lessons[l.Name]
	if saved.Done {
		saved.Page = 0
	}
	d.say(l.Title)
	for i := tutor.ResumePage(l.Name, pages, saved.Page, d.Memory.Last.Run); i < len(pages) && !d.over; i++ {
		page := pages[i]
		d.Memory.Reach(l.Name, pages, i, "")
		d.print(fmt.Sprintf("\nPage %d of %d. %s\n\n%s\n", i+1, len(pages), d.look.Text(page.Title), draw.Print(d.look.Prose(width, page.Text))))
		switch {
		case page.Task == nil:
			if text, _ := d.ask(`Enter goes on, "back" goes back`); text == "back" {
				i = max(i-2, -1)
			}
		case d.task(l, page.Task):
			d.Memory.Reach(l.Name, pages, i, page.Task.Name)
		}
	}
	if !d.over {
		d.say("That is the end of this lesson.")
	}
}

// task reports whether the student did it.
func (d *Dialogue) task(l *lessons.Lesson, t *lessons.Task) bool {
	if t.Kind == lessons.Problem {
		job, err := tutor.LessonJob(l, t)
		if err != nil {
			d.print(err.Error() + "\n")
		}
		return err == nil && d.Work(job)
	}
	d.print(draw.Print(d.look.Prose(width, t.Prompt)))
	for i := 0; t.Kind == lessons.Choice && i < len(t.Options); i++ {
		d.say(fmt.Sprintf("%c) %s", 'a'+i, t.Options[i].Text))
	}
	for {
		text, ok := d.ask(`your answer, or "skip"`)
		if !ok || text == "skip" {
			return false
		}
		given, err := choose(t, text)
		if err != nil {
			d.say(err.Error())
			continue
		}
		if d.say(map[bool]string{true: "Right. ", false: "Wrong. "}[given.Right] + tutor.Explain(t, given)); given.Right {
			return true
		}
	}
}

func choose(t *lessons.Task, text string) (lessons.Option, error) {
	if t.Kind != lessons.Choice {
		return t.Judge(text)
	}
	i := slices.IndexFunc(t.Options, func(o lessons.Option) bool { return strings.EqualFold(o.Text, text) })
	if len(text) == 1 && int((text[0]|0x20)-'a') < len(t.Options) {
		i = int((text[0] | 0x20) - 'a')
	}
	if i < 0 {
		return lessons.Option{}, fmt.Errorf("type a letter from a to %c", 'a'+len(t.Options)-1)
	}
	return t.Options[i], nil
}

// Practise works generated problems, starting with the given one, until the student quits.
func (d *Dialogue) Practise(p *tutor.Practice, job tutor.Job) (err error) {
	for ; err == nil; job, err = p.Next() {
		d.Work(job)
		if _, ok := d.ask(`Enter for another problem, or "quit"`); !ok {
			break
		}
	}
	return err
}
