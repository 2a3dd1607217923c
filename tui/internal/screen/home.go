package screen

import (
	"fmt"
	"strings"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/lessons/progress"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

// Home is the course menu.
func Home() Screen {
	return &menu{title: "ortutor", tagline: "operations research, step by step, from your own numbers", list: homeItems}
}

func homeItems(a *App) []item {
	items := []item{onward(a)}
	if weakest, err := engine.Lookup(a.Memory.Weakest()); err == nil {
		tally := a.Memory.Methods[weakest.Name]
		about := fmt.Sprintf("%d%% of your answers were right at the first try.", tally.Accuracy())
		if recurring := tally.Recurring(); len(recurring) > 0 {
			about += " Watch for: " + recurring[0] + "."
		}
		items = append(items, item{text: "Suggested practice: " + weakest.Title, about: about, open: func() { a.practise(weakest, 1, "") }})
	}
	items = append(items,
		item{text: "Work your own problem", words: "editor homework", about: "Type a problem from your book or your homework, and work it with the tutor.",
			open: func() { a.push(Editor(lessons.Solo)) }},
		item{text: "Practise a method", words: "practice", about: "Fresh problems, one after another.", open: func() { a.push(practiceMenu(a)) }},
		item{text: "Your progress", about: "What is done, and which mistakes recur.", open: func() {
			var b strings.Builder
			_ = a.Memory.WriteText(&b, a.Course) // a Builder takes everything
			a.push(textPager("Your progress", b.String()))
		}})
	for _, chapter := range a.Course.Chapters {
		heading := len(items) + 1
		items = append(items, item{}, item{text: chapter.Title})
		done := 0
		for _, l := range chapter.Lessons {
			if items = append(items, lessonItem(a, l)); a.Memory.State(l.Name) == progress.Done {
				done++
			}
		}
		items[heading].aside = fmt.Sprintf("%d of %d", done, len(chapter.Lessons))
	}
	return items
}

func onward(a *App) item {
	if job, ok := a.Memory.Unfinished(); ok {
		return item{text: "Continue: " + job.Title + ", " + job.Problem.Method().Title, about: "Enter takes you back to the cell where you stopped.",
			open: func() { a.push(Work(job, "")) }}
	}
	l := a.Memory.Onward(a.Course)
	it := item{text: "Continue: " + l.Title, about: "Enter takes you back to where you stopped.", open: func() { a.push(Lesson(l)) }}
	if a.Memory.Last.Lesson == "" {
		it.text, it.about = "Start here: "+l.Title, "Press Enter to begin, or type a few letters to find a lesson, such as simplex."
	}
	return it
}

func lessonItem(a *App, l *lessons.Lesson) item {
	it := item{text: l.Title, words: l.Name + " " + strings.Join(l.Methods, " "), about: l.Chapter.About, open: func() { a.push(Lesson(l)) }}
	switch a.Memory.State(l.Name) {
	case progress.Done:
		it.sign, it.aside = draw.Span{Text: a.Look.Or("✓", "x"), Style: draw.Good}, "done"
	case progress.Started:
		it.sign, it.aside = draw.Span{Text: a.Look.Or("◐", "-"), Style: draw.Carried}, "started"
	}
	var first []string
	for _, name := range l.Needs {
		if needed := a.Course.Lesson(name); needed != nil && a.Memory.State(name) != progress.Done {
			first = append(first, needed.Title)
		}
	}
	if len(first) > 0 {
		it.about = "It builds on: " + strings.Join(first, "; ") + "."
	}
	return it
}

func methodMenu(title string, choose func(engine.Method)) *menu {
	return &menu{title: title, list: func(*App) (items []item) {
		family := ""
		for _, m := range engine.Methods() {
			if m.Family != family {
				family, items = m.Family, append(items, item{text: m.Family})
			}
			items = append(items, item{text: m.Title, aside: m.Name, words: m.Name, open: func() { choose(m) }})
		}
		return items
	}}
}

func practiceMenu(a *App) Screen {
	return methodMenu("Practise a method", func(m engine.Method) {
		a.push(&menu{title: m.Title, list: func(*App) (items []item) {
			for level, text := range []string{"Level 1: the smallest problems", "Level 2: like homework", "Level 3: like an exam"} {
				items = append(items, item{text: text, open: func() { a.practise(m, level+1, "") }})
			}
			for _, twist := range m.Twists {
				items = append(items, item{text: "With a twist: " + twist, open: func() { a.practise(m, 2, twist) }})
			}
			return items
		}})
	})
}

func (a *App) practise(m engine.Method, level int, twist string) {
	p := &tutor.Practice{Method: m.Name, Draw: engine.Draw{Seed: tutor.AnySeed(), Level: level, Twist: twist}}
	if job, err := p.Next(); err != nil {
		a.notice = tutor.Brief(err)
	} else {
		a.push(Practise(p, job))
	}
}
