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
}

// iterative reports a table that gains rows as the method goes on.
func (s *showing) iterative() bool { return s.grew >= 2 }

// placeTables decides where each table is printed: once, complete and with its marks, and again
// only if a cell of it is overwritten.
func placeTables(steps []sheet.Step) map[slot][]block {
	var all []*showing
	current := map[int]*showing{}
	for i, step := range steps {
		for _, t := range step.Board.Tables {
			s := current[t.ID]
			var filled, overwritten bool
			if s != nil {
				filled, overwritten = compare(s.Table, t)
				if len(t.Rows) > len(s.Rows) {
					s.grew++
				}
			}
			if s == nil || overwritten && s.grew == 0 {
				s = &showing{first: i, changed: i}
				all, current[t.ID] = append(all, s), s
			}
			if s.Table, s.steps = t, append(s.steps, i); filled || overwritten {
				s.changed = i
			}
			s.remark(step.Board.Marks)
		}
	}
	placed := map[slot][]block{}
	for _, s := range all {
		if s.tidy(); len(s.Rows) > 0 {
			at := s.slot(steps)
			placed[at] = append(placed[at], &s.table)
		}
	}
	return placed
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

// remark keeps the latest marks of each kind. Those of an iterative table only said which row was being worked.
func (s *showing) remark(marks []sheet.Marked) {
	marks = slices.DeleteFunc(slices.Clone(marks), func(m sheet.Marked) bool { return m.At.Table != s.ID })
	s.marks = append(slices.DeleteFunc(s.marks, func(old sheet.Marked) bool {
		return s.iterative() || slices.ContainsFunc(marks, func(m sheet.Marked) bool { return m.Mark == old.Mark })
	}), marks...)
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
