package step

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

// Step draws the question as it stands: open, partly filled or answered.
func (q *Question) Step() sheet.Step {
	a := q.ask()
	for _, g := range q.grids() {
		if !slices.Contains(a.Show, g) {
			a.Show = append(a.Show, g)
		}
	}
	s := sheet.Step{Kind: q.Kind, Stage: a.Stage, Prompt: a.Prompt, Minor: a.Minor, Board: a.board()}
	switch q.Kind {
	case sheet.Pick:
		q.drawPick(&s, a)
	case sheet.Write:
		c, hints := q.Cells[0], sheet.Hints{a.Idea, a.Look, "It is " + q.statement.Want + "."}
		s.Blanks = []sheet.Blank{{Name: c.Name(), At: c.Ref(), Done: q.closed, Ready: true,
			Help: func() (sheet.Hints, []sheet.Ref) { return hints, nil }}}
		if s.Decision = q.tutor.method.Secret; q.closed { // where the model is to be found, writing it is the work
			s.Outcome = cmp.Or(a.Done, a.Idea)
		}
	default:
		q.drawFill(&s, a)
	}
	return s
}

// grids lists the tables that the question's cells are in.
func (q *Question) grids() []*Grid {
	if q.in == nil {
		for _, c := range q.Cells {
			if !slices.Contains(q.in, c.Row.Grid) {
				q.in = append(q.in, c.Row.Grid)
			}
		}
	}
	return q.in
}

func (a Ask) board() sheet.Board {
	b := sheet.Board{Marks: a.Marks, Loop: a.Loop, Notes: a.Notes}
	for _, g := range present(a.Show) {
		if len(g.Rows) > 0 {
			b.Tables = append(b.Tables, g.draw())
		}
	}
	if a.Picture != nil {
		b.Picture = a.Picture()
	}
	return b
}

func (q *Question) drawPick(s *sheet.Step, a Ask) {
	s.Decision = true
	for i, o := range q.Options {
		s.Options = append(s.Options, sheet.Option{Label: o.Label, At: o.At, OnBoard: o.At.Table != 0, Judgement: q.Judge(i)})
	}
	usual := s.Options[q.Usual()]
	s.Hints = sheet.Hints{a.Idea, a.Look, `The answer is "` + usual.Label + `". ` + usual.Reason}
	if q.closed {
		taken := q.Options[q.Taken]
		s.Taken = q.Taken
		if s.Outcome = strings.TrimSpace(s.Options[q.Taken].Reason + " " + a.Done); taken.Mark != 0 {
			s.Board.Marks = append(slices.Clone(a.Marks), sheet.Marked{At: taken.At, Mark: taken.Mark})
		}
	}
}

func (q *Question) drawFill(s *sheet.Step, a Ask) {
	if q.blanks == nil {
		q.awaited = make([]*Cell, len(q.Cells))
		for i, name := range q.Names() {
			q.blanks = append(q.blanks, sheet.Blank{Name: name, At: q.Cells[i].Ref(), Skill: q.Cells[i].skill})
		}
	}
	q.blanks = slices.Clone(q.blanks) // the last ones belong to an earlier step
	for i, c := range q.Cells {
		b := &q.blanks[i]
		if q.awaited[i] != nil && !q.awaited[i].known && !q.closed {
			continue
		}
		if b.Done = c.known; b.Ready {
			continue
		}
		if q.awaited[i] = c.awaited(); q.awaited[i] == nil {
			b.Ready, b.Help = true, func() (sheet.Hints, []sheet.Ref) { return c.hints(), c.uses() }
		}
	}
	s.Blanks = q.blanks
	if q.closed {
		if s.Outcome = a.Done; s.Outcome == "" {
			s.Outcome = q.sample()
		}
	}
}

// Names gives each blank a name of its own, though two grids may have the same labels.
func (q *Question) Names() []string {
	if q.names != nil {
		return q.names
	}
	names, seen := make([]string, len(q.Cells)), map[string]bool{}
	for i, c := range q.Cells {
		for names[i] = c.Name(); seen[names[i]]; {
			names[i] = c.Row.Grid.Title + ", " + names[i]
		}
		seen[names[i]] = true
	}
	q.names = names
	return names
}

// sample explains a step of cells by working one cell of each skill.
func (q *Question) sample() string {
	var skills, lines []string
	for _, c := range q.Cells {
		if line, value := c.worked(); line != value && !slices.Contains(skills, c.skill) && len(lines) < 3 {
			name := c.Name()
			if c.Row.Grid.Counted {
				name = c.Heading()
			}
			skills, lines = append(skills, c.skill), append(lines, name+" = "+line+" = "+value)
		}
	}
	if len(lines) == 0 {
		return q.Cells[0].idea
	}
	return strings.Join(lines, "; ") + "."
}
