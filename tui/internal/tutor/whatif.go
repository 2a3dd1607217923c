package tutor

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
)

// baseline is a finished run that the present one is compared with.
type baseline struct {
	tables  map[int]sheet.Table
	summary string
}

// baseline finishes a copy of the run by the rule, and keeps each table as it last stood.
func (s *Session) baseline() *baseline {
	run := engine.Start(s.ctx, s.Worked(), s.run.Answers()...)
	defer run.Close()
	for run.Step().Kind != sheet.End {
		_, _ = run.Take(sheet.Answer{})
	}
	end := run.Step()
	b := &baseline{map[int]sheet.Table{}, cmp.Or(end.Result.Summary, string(end.Result.Status))}
	for n := 1; n <= end.Number; n++ {
		step, answered := run.Answered(n)
		if !answered {
			step = end
		}
		for _, table := range step.Board.Tables {
			b.tables[table.ID] = table
		}
	}
	return b
}

// Changed gives a test of whether a cell differs from the run before the last what-if, or nil if there was none.
func (s *Session) Changed() func(t *sheet.Table, i, j int) bool {
	if s.before == nil {
		return nil
	}
	return func(t *sheet.Table, i, j int) bool {
		old, now := s.before.tables[t.ID].Rows, t.Rows[i].Cells[j].Exact
		return now != "" && (i >= len(old) || j >= len(old[i].Cells) || old[i].Cells[j].Exact != now)
	}
}

// Before is the result before the last what-if, or "".
func (s *Session) Before() string {
	if s.before == nil {
		return ""
	}
	return s.before.summary
}

// WhatIf works a changed problem as far as the step on show, making the same choices while they are still legal.
// The run on the first problem stays saved as it was.
func (s *Session) WhatIf(p *engine.Problem) {
	shown, over, answers, old := s.Shown().Number, s.Over(), s.run.Answers(), s.run
	var choices []string
	for s.before = s.baseline(); len(answers) > 0 && old.Undo(); answers = answers[:len(answers)-1] {
		if old.Step().Kind == sheet.Pick {
			choices = append(choices, answers[len(answers)-1].Text)
		}
	}
	old.Close()
	s.Key, s.Problem, s.Statement, s.run = "", p, p.Statement(), engine.Start(s.ctx, p)
	for s.run.Step().Kind != sheet.End && (over || s.run.Step().Number < shown || s.Reviewing() && s.run.Step().Number == shown) {
		var a sheet.Answer
		if n := len(choices); n > 0 && s.run.Step().Kind == sheet.Pick {
			if j, err := s.run.Try(sheet.Answer{Text: choices[n-1]}); err == nil && j.Verdict.OK() {
				a.Text = choices[n-1]
			}
			choices = choices[:n-1]
		}
		_, _ = s.run.Take(a)
	}
	if s.review >= s.run.Step().Number || s.Mode == lessons.Exam {
		s.review = 0
	}
	s.queue = nil
	s.Say(Neutral, "Everything is recomputed, and the cells that changed are marked.")
	s.settle()
}

// Vary changes a problem as a text such as "newton", "rule=bland" or "bisection; interval=1, 2" says.
// A setting that the method would pass over is refused, unless its value is itself a method, as in "start=northwest".
func Vary(p *engine.Problem, text string) (*engine.Problem, error) {
	set := map[string]string{}
	for part := range strings.SplitSeq(text, ";") {
		key, value, ok := strings.Cut(strings.Replace(part, ":", "=", 1), "=")
		if !ok {
			key, value = "method", part
		}
		set[strings.TrimSpace(key)] = value
	}
	varied, err := p.With(set)
	if err != nil {
		return nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(set)) {
		if !slices.ContainsFunc(varied.Notes(), func(note string) bool { return strings.Contains(note, "does not use "+strconv.Quote(key)) }) {
			continue
		}
		if m, err := engine.Lookup(strings.TrimSpace(set[key])); err == nil && len(set) == 1 {
			return p.With(map[string]string{"method": m.Name})
		}
		return nil, &sheet.InputError{Cause: varied.Method().Name + " does not use " + strconv.Quote(key), Remedy: "Name another method, or a setting of this one."}
	}
	return varied, nil
}
