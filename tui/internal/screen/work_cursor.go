package screen

import (
	"math"
	"slices"

	"github.com/ortutor/ortutor/engine/sheet"
)

// move takes the cursor to the nearest blank or option in a direction, or failing that along the list.
func (w *work) move(down, right int) {
	if w.inspecting() {
		w.roam(down, right)
		return
	}
	step := w.Shown()
	w.moved = true
	places := make([]sheet.Ref, len(step.Options)+len(step.Blanks))
	for i, o := range step.Options {
		if o.OnBoard && o.At.Row != sheet.All && o.At.Column != sheet.All {
			places[i] = o.At
		}
	}
	for i, b := range step.Blanks {
		if !b.Done && b.Ready {
			places[i] = b.At
		}
	}
	from, best, least := places[w.Cursor()], -1, math.MaxInt
	for i, to := range places {
		rows, columns := to.Row-from.Row, to.Column-from.Column
		along, across := rows*down+columns*right, rows*right+columns*down
		if far := along + 100*across*across; down != 0 && from.Table != 0 && to.Table == from.Table && along > 0 && far < least {
			best, least = i, far
		}
	}
	if best >= 0 {
		w.Point(best)
	} else {
		w.cycle(down + right)
	}
	w.input.Reset()
}

// cycle takes the cursor to the next option or open blank, going round.
func (w *work) cycle(way int) {
	w.input.Reset()
	w.moved = true
	step, from := w.Shown(), w.Cursor()
	n := len(step.Options) + len(step.Blanks)
	for k := 1; k < n && w.Cursor() == from; k++ {
		w.Point(((from+k*way)%n + n) % n)
	}
}

// why starts to look at cells, from the last one that was worked out.
func (w *work) why() {
	w.picture = false
	step := w.Shown()
	for _, b := range slices.Backward(step.Blanks) {
		if b.Done {
			w.inspect = b.At
			return
		}
	}
	for _, t := range step.Board.Tables {
		for i, row := range t.Rows {
			for j, cell := range row.Cells {
				if cell.Why != nil || w.inspect.Table == 0 {
					w.inspect = sheet.Ref{Table: t.ID, Row: i, Column: j}
				}
			}
		}
	}
}

// roam moves over every cell, and from one table's edge into the next.
func (w *work) roam(down, right int) {
	tables := w.Shown().Board.Tables
	k := slices.IndexFunc(tables, func(t sheet.Table) bool { return t.ID == w.inspect.Table })
	row := w.inspect.Row + down
	switch {
	case row < 0 && k > 0:
		k--
		row = len(tables[k].Rows) - 1
	case row >= len(tables[k].Rows) && k+1 < len(tables):
		k, row = k+1, 0
	}
	w.inspect = sheet.Ref{Table: tables[k].ID, Row: max(0, min(row, len(tables[k].Rows)-1)), Column: max(0, min(w.inspect.Column+right, len(tables[k].Columns)-1))}
}
