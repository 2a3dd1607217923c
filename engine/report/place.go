package report

import (
	"slices"

	"github.com/ortutor/ortutor/engine/sheet"
)

// slot is a place in a solution: before or after the words of a step.
type slot struct {
	step  int
	after bool
}

// showing is a stretch of steps in which a table is only filled in, so that its last state tells all.
type showing struct {
	table
	first, changed int   // the steps at which it began, and at which a cell was last written
	steps          []int // all that show it
	grew           int   // how many of them added rows
	stage          int   // the number of the stage of changed, in which it is printed
	dated          []dated
	needed         bool // a step that is told shows it
}

// dated is a mark with the stage in which it was last seen.
type dated struct {
	sheet.Marked
	stage int
}

// iterative reports a table that gains rows as the method goes on.
func (s *showing) iterative() bool { return s.grew >= 2 }

// placeTables decides where each table is printed: once, complete and with its marks. It is printed
// again only if a cell of it is overwritten, or if it is marked in a new way much later.
func placeTables(steps []sheet.Step) map[slot][]block {
	all, last := showings(steps)
	placed, byTitle := map[slot][]block{}, map[string]sheet.Table{}
	for _, s := range all {
		for _, m := range s.dated {
			s.marks = append(s.marks, m.Marked)
		}
		s.tidy()
		if len(s.Rows) == 0 || !s.needed && last[s.ID] != s {
			continue
		}
		if old, ok := byTitle[s.Title]; ok && s.Title != "" && len(s.marks) == 0 {
			if filled, overwritten := compare(old, s.Table); !filled && !overwritten {
				continue // a working copy of a table that has been printed
			}
		}
		at := s.slot(steps)
		placed[at], byTitle[s.Title] = append(placed[at], &s.table), s.Table
	}
	return placed
}

// showings lists the showings in order, and the last of each table.
func showings(steps []sheet.Step) (all []*showing, last map[int]*showing) {
	last = map[int]*showing{}
	stage := 0
	for i, step := range steps {
		if i > 0 && step.Stage != steps[i-1].Stage {
			stage++
		}
		for _, t := range step.Board.Tables {
			marks := slices.DeleteFunc(slices.Clone(step.Board.Marks), func(m sheet.Marked) bool { return m.At.Table != t.ID })
			s := last[t.ID]
			var filled, overwritten bool
			if s != nil {
				filled, overwritten = compare(s.Table, t)
				if len(t.Rows) > len(s.Rows) {
					s.grew++
				}
			}
			if s == nil || s.grew == 0 && (overwritten || !filled && s.outdated(marks, stage)) {
				s, filled = &showing{first: i}, true
				all, last[t.ID] = append(all, s), s
			}
			if filled || overwritten {
				s.changed, s.stage = i, stage
			}
			s.Table, s.steps, s.needed = t, append(s.steps, i), s.needed || !step.Minor
			s.remark(marks, stage, len(step.Board.Loop) > 0)
		}
	}
	return all, last
}

// outdated reports marks of a new kind that would make no sense back where the table is printed.
func (s *showing) outdated(marks []sheet.Marked, stage int) bool {
	return stage > s.stage+1 && slices.ContainsFunc(marks, func(m sheet.Marked) bool {
		return !slices.ContainsFunc(s.dated, func(old dated) bool { return old.Mark == m.Mark })
	})
}

// compare reports whether empty places of a table have been filled, and whether others have been changed.
func compare(old, now sheet.Table) (filled, overwritten bool) {
	filled = len(now.Rows) > len(old.Rows)
	for i, row := range old.Rows {
		if i >= len(now.Rows) || len(row.Cells) != len(now.Rows[i].Cells) || row.Label != now.Rows[i].Label {
			return filled, true
		}
		cells := now.Rows[i].Cells
		if len(cells) == 0 || &cells[0] == &row.Cells[0] { // steps share the rows that did not change
			continue
		}
		for j, was := range row.Cells {
			for _, pair := range [][2]string{{was.Exact, cells[j].Exact}, {was.Corner, cells[j].Corner}} {
				filled = filled || pair[0] == "" && pair[1] != ""
				overwritten = overwritten || pair[0] != "" && pair[0] != pair[1]
			}
		}
	}
	return filled, overwritten
}

// remark keeps the marks that fit the words beside the table: of each kind, the last of the stage in which
// it is printed. Choices add up from stage to stage. The signs of a loop follow the last loop, and
// go once a cell enters without them, since that loop was only tried.
// The marks of an iterative table only say which row is being worked, so only its very last are kept.
func (s *showing) remark(marks []sheet.Marked, stage int, looped bool) {
	if s.iterative() {
		s.dated = nil
	}
	marks = slices.DeleteFunc(marks, func(m sheet.Marked) bool {
		return m.Mark != sheet.Best && !looped && slices.ContainsFunc(s.dated, func(old dated) bool {
			return old.Mark == m.Mark && s.stage <= old.stage && old.stage < stage
		})
	})
	s.dated = slices.DeleteFunc(s.dated, func(old dated) bool {
		trial := old.Mark == sheet.Plus || old.Mark == sheet.Minus
		return slices.ContainsFunc(marks, func(m sheet.Marked) bool {
			return m == old.Marked || trial && m.Mark == sheet.Entering || m.Mark == old.Mark && (m.Mark != sheet.Best || old.stage == stage)
		})
	})
	for _, m := range marks {
		s.dated = append(s.dated, dated{m, stage})
	}
}

// slot puts a table where the stage that completes it first shows it, and an iterative one at the end of that stage.
func (s *showing) slot(steps []sheet.Step) slot {
	at := s.changed
	if s.iterative() {
		for at+1 < len(steps) && steps[at+1].Stage == steps[at].Stage {
			at++
		}
		return slot{at, true}
	}
	for at > s.first && steps[at-1].Stage == steps[at].Stage {
		at--
	}
	i, _ := slices.BinarySearch(s.steps, at)
	at = s.steps[i]
	fills := func(at int) bool {
		return at < len(steps) && slices.ContainsFunc(steps[at].Blanks, func(b sheet.Blank) bool { return b.At.Table == s.ID })
	}
	if !fills(at) {
		return slot{at, false}
	}
	for at < s.changed && fills(at+1) {
		at++
	}
	return slot{at, true}
}
