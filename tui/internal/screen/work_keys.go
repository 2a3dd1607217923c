package screen

import (
	"strconv"
	"strings"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/report"
	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

func (w *work) actions(a *App) []action {
	var actions []action
	switch {
	case w.Session == nil:
		return []action{a.back()}
	case w.inspecting():
		actions = append(w.arrows(), told("←↑↓→", "another cell"), also("ctrl+d", "fractions or decimals", func() { w.decimals = !w.decimals }),
			on("esc enter ctrl+w w", "done", func() { w.inspect = sheet.Ref{} }))
	case w.Asking():
		actions = append(w.answering(), w.tools(a)...)
	default:
		actions = append(w.watching(a), w.tools(a)...)
	}
	for i, action := range actions {
		if action.do != nil {
			actions[i].do = func() {
				current := w.fresh || w.retyped
				w.moved = false
				action.do()
				w.after(a)
				w.retyped = current && w.moved
			}
		}
	}
	return actions
}

func (w *work) arrows() []action {
	return []action{also("up", "move up", func() { w.move(-1, 0) }), also("down", "move down", func() { w.move(1, 0) }),
		also("left", "move left", func() { w.move(0, -1) }), also("right", "move right", func() { w.move(0, 1) })}
}

// answering gives the keys of an open question. None is a letter, so typing never sets one off.
func (w *work) answering() []action {
	pick := w.Shown().Kind == sheet.Pick
	actions := []action{on("enter", "check", w.submit)}
	if pick {
		actions = []action{told("←→", "choose"), on("enter", "take it", w.submit)}
	}
	if w.Rejected != nil {
		actions = append(actions, on("ctrl+k", "keep mine", w.Keep))
	}
	if w.Mode != lessons.Exam {
		actions = append(actions, on("?", "hint", w.Hint), also("ctrl+n", "do this one for me", w.Skip))
	}
	if w.CanFill() {
		actions = append(actions, on("ctrl+f", "fill these", w.Fill))
	}
	if w.Shown().Kind == sheet.Write {
		return actions
	}
	if !pick && w.input.Value() != "" {
		return append(actions, also("tab shift+tab up down", "check, as in a spreadsheet", w.submit))
	}
	actions = append(actions, w.arrows()...)
	return append(actions, also("tab", "next cell or option", func() { w.cycle(1) }), also("shift+tab", "the one before", func() { w.cycle(-1) }))
}

func (w *work) watching(a *App) (actions []action) {
	next := func() { w.Next() }
	switch {
	case !w.Over():
		actions = append(actions, on("enter space pgdown right down ctrl+n", "next", next))
		if w.Mode == lessons.Watch || w.Behind() {
			actions = append(actions, on("tab", "next stage", w.NextStage))
		}
	case w.Mode == lessons.Exam:
		actions = append(actions, on("enter", "see the report", func() { w.report(a) }))
	case w.practice == nil && len(a.stack) > 1:
		actions = append(actions, on("enter pgdown", "finish", a.pop))
	}
	if w.Over() && w.practice != nil {
		actions = append(actions, on(map[bool]string{false: "enter n", true: "n"}[w.Mode == lessons.Exam], "next problem", func() { w.another(a) }))
	}
	if w.Shown().Number > 1 {
		actions = append(actions, told("←", "back"), also("left up", "the step before", func() { w.Previous() }), also("shift+tab", "back a stage", w.PreviousStage))
	}
	if w.Reviewing() && w.Mode != lessons.Watch {
		onward := on("end", "to my question", func() { w.Jump(1 << 30) })
		onward.quiet = !w.Behind()
		actions = append(actions, onward)
	}
	if w.Reviewing() && w.Mode != lessons.Exam {
		reopen := on("ctrl+b", "answer this again", w.Reopen)
		reopen.quiet = w.Mode == lessons.Watch || !w.Behind()
		actions = append(actions, reopen)
	}
	if w.Mode == lessons.Watch && !w.Over() {
		play := on("a", map[int]string{0: "autoplay", 1: "stop autoplay"}[w.autoplay%2], func() { w.autoplay++; w.beat(a) })
		play.quiet = !w.Present && w.autoplay%2 == 0
		actions = append(actions, play, also("end", "the result", func() { w.Jump(1 << 30) }))
	}
	return append(actions, also("home", "the first step", func() { w.Jump(1) }))
}

// tools gives the keys that work at any step. Each has a letter too, except where a student may be typing ahead.
func (w *work) tools(a *App) (actions []action) {
	letters := !w.Asking() && (w.Mode == lessons.Watch || w.Present || !w.Reviewing() && !w.Over())
	add := func(shown bool, keys, letter, what string, do func()) {
		if letters && letter != "" {
			keys = letter + " " + keys
		}
		action := on(keys, what, do)
		action.quiet = !shown
		actions = append(actions, action)
	}
	board := w.Shown().Board
	if board.Picture != nil {
		add(!w.drawn.Picture || w.picture, "ctrl+p", "p", map[bool]string{false: "picture", true: "tables"}[w.picture], func() { w.picture = !w.picture })
	}
	if w.Mode != lessons.Watch {
		add(true, "ctrl+z", "", "undo", func() { w.undo(a) })
		add(false, "ctrl+y", "", "redo", w.Redo)
	}
	if len(board.Tables) > 0 {
		add(!w.Asking() && !w.Present, "ctrl+w", "w", "why?", w.why)
	}
	add(!w.Present, "f2 ctrl+o", "m", "mode", w.NextMode)
	if len(board.Notes) > 0 {
		add(false, "f4", "", "all the notes", func() { a.push(textPager("Notes", strings.Join(board.Notes, "\n"))) })
	}
	add(false, "ctrl+d", "d", "fractions or decimals", func() { w.decimals = !w.decimals })
	add(false, "pgup", "", "earlier steps", func() { w.Previous() })
	add(w.Present, "ctrl+g", "g", "go to step", func() { w.goTo(a) })
	if w.Statement != nil || w.Over() {
		add(false, "f3", "", "the whole problem", func() { a.push(textPager("The problem", w.Worked().String())) })
		add(w.Over(), "ctrl+e", "e", "what if?", func() {
			a.push(newEditor(w.Worked().String(), func(p *engine.Problem) { w.WhatIf(p) }))
		})
	}
	if w.Mode != lessons.Exam {
		add(w.Over(), "ctrl+t", "c", "compare", func() {
			a.ask("Compare with", `Another method or setting, such as "newton", "start=northwest" or "bisection; interval=1, 2".`, "", func(text string) string { return w.compare(a, text) })
		})
	}
	add(w.Over() && w.Mode != lessons.Watch, "ctrl+s", "s", "save as work", func() {
		a.save(w.Problem.Method().Name+"-work.or", w.Work(), func(name string) { w.Say(tutor.Right, "Saved. "+`"ortutor check `+name+`" marks it.`) })
	})
	add(false, "ctrl+r", "", "start again", w.Restart)
	switch {
	case !w.Asking() && !w.paused():
		return append(actions, also("esc", "back", a.pop), on("q", "quit", a.quit))
	case w.Asking() && w.input.Value() != "":
		return append(actions, on("esc", "clear", w.input.Reset))
	}
	return append(actions, a.back())
}

func (w *work) goTo(a *App) {
	a.ask("Go to step", "This is step "+strconv.Itoa(w.Shown().Number)+".", "", func(text string) string {
		n, err := strconv.Atoi(text)
		if err != nil || n < 1 {
			return "Type a step's number, such as 12."
		}
		w.Jump(n)
		w.after(a)
		return ""
	})
}

func (w *work) report(a *App) {
	var b strings.Builder
	m := w.Marking()
	m.File = w.Title
	_ = report.MarkingText(&b, m) // a Builder takes everything
	a.push(textPager("Your report", b.String()))
}

func (w *work) another(a *App) {
	w.practice.Mode = w.Mode
	job, err := w.practice.Next()
	if err != nil {
		a.notice = tutor.Brief(err)
		return
	}
	w.close()
	*w = work{job: job, practice: w.practice}
	w.start(a)
}
