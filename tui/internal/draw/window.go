package draw

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

const (
	maxCell  = 72
	openCell = 3 // room for what will be typed
)

// window is the part of a table that is drawn, measured. Only that part is ever looked at,
// so a table of ten times the cells costs little more.
type window struct {
	*sheet.Table
	Offset
	walls
	rows   int // in view
	labels int // the width of the labels
	widths []int
	pad    int
	spaced bool // an empty line stands between rows
	w, h   int
}

func (t *window) head() (lines int) {
	if t.Title != "" {
		lines++
	}
	if !t.List {
		lines++
	}
	return lines
}

// newWindow spreads a table out if spaced allows it and the table gains by it.
func (v *View) newWindow(table *sheet.Table, spaced bool) *window {
	t := &window{Table: table}
	t.boxed = spaced && hasCorners(*table)
	t.spaced = spaced && v.Roomy && !t.List && !t.boxed
	return t
}

func (t *window) lines(rows []sheet.Row) int {
	if t.boxed {
		lines := len(rows)
		for i := range len(rows) + 1 {
			if t.lidded(rows, i) {
				lines++
			}
		}
		return lines
	}
	if t.spaced {
		return max(0, 2*len(rows)-1)
	}
	return len(rows)
}

// measure fits a table into w by h, scrolled so that its focus is in view.
func (v *View) measure(l *Look, table *sheet.Table, w, h int, spaced bool) *window {
	t := v.newWindow(table, spaced)
	if v.Roomy && !t.List {
		t.pad = 2
	}
	focus, _ := v.focus(table)
	last, seen := v.Scroll[t.ID]
	t.Offset, t.rows = last, len(t.Rows)
	if t.head()+t.lines(t.Rows) > h {
		t.spaced, t.boxed, t.rows = false, false, min(len(t.Rows), max(1, h-t.head()))
		if t.rows < len(t.Rows) && t.Title == "" && t.rows > 1 {
			t.rows-- // a line says which rows these are
		}
		if focus.Row == sheet.All && !seen {
			t.Row = len(t.Rows)
		}
	}
	if focus.Row != sheet.All {
		t.Row = max(min(t.Row, focus.Row-min(1, t.rows-1)), focus.Row-t.rows+1)
	}
	t.Row = max(0, min(t.Row, len(t.Rows)-t.rows))
	rows := t.Rows[t.Row : t.Row+t.rows]
	t.measureWalls(v, l, rows)
	t.labels = Width(l.Text(t.Corner))
	for _, row := range rows {
		t.labels = max(t.labels, 2*row.Depth+Width(l.Text(row.Label)))
	}
	t.labels = min(t.labels, max(w/2, 1))
	if focus.Column != sheet.All {
		t.Column = min(t.Column, focus.Column)
	}
	if t.Column = min(t.Column, len(t.Columns)-1); t.Column > 0 && t.fill(v, l, 0, w) == len(t.Columns) {
		t.Column = 0
	}
	for t.Column = max(t.Column, focus.Column-w/4, 0); t.fill(v, l, t.Column, w) <= focus.Column && t.Column < focus.Column; {
		t.Column++
	}
	if t.h = t.head() + t.lines(rows); t.Title == "" && t.caption() != "" && t.h < h {
		t.h++
	}
	t.w = min(w, max(t.w, Width(l.Text(t.caption()))))
	return t
}

// fill measures the columns from the given one on, and returns the first that does not fit.
func (t *window) fill(v *View, l *Look, from, w int) int {
	t.widths, t.w = t.widths[:0], t.labels+1+min(t.walled, 1)
	for j := from; j < len(t.Columns); j++ {
		width, around := 0, 0
		if j < t.walled {
			width, around = t.value, t.inset()
		}
		for i := t.Row; i < t.Row+t.rows; i++ {
			cell := &t.Rows[i].Cells[j]
			if text := cell.In(v.Decimals); len(text) > width || l.ASCII { // typesetting never widens a text
				_, size := l.sized(text)
				width = max(width, size)
			}
			if cell.State == sheet.Open || cell.State == sheet.Right && v.Cursor.Table == t.ID {
				width = max(width, openCell)
			}
		}
		if v.Cursor.Table == t.ID && v.Cursor.Column == j {
			width = max(width, v.typedWidth())
		}
		if width == 0 && j == len(t.Columns)-1 && t.Columns[j].Ruled && (v.Cursor.Table != t.ID || v.Cursor.Column != j) {
			t.Columns = t.Columns[:j] // a side column that is not in use
			break
		}
		room := w - t.labels - 3 - t.pad - t.rule(j)
		width = max(1, min(max(width+around, Width(l.Text(t.Columns[j].Name)), 2)+t.signRoom(j), room))
		if !t.List {
			width = min(width, maxCell)
		}
		if t.w+t.rule(j)+t.pad+width+2 > w && j > from {
			return j
		}
		t.widths, t.w = append(t.widths, width), t.w+t.rule(j)+t.pad+width+2
	}
	return len(t.Columns)
}

// align gives two tables with the same headings the same columns, if both still fit, so that a cell stands under the one it comes from.
func (t *window) align(above *window, w int) {
	n := min(len(t.widths), len(above.widths))
	if t.List || above.List || t.Column != above.Column || !slices.Equal(t.Columns[t.Column:t.Column+n], above.Columns[t.Column:t.Column+n]) {
		return
	}
	labels, widths := max(t.labels, above.labels), make([]int, n)
	grown := [2]int{t.w + labels - t.labels, above.w + labels - above.labels}
	for j := range widths {
		widths[j] = max(t.widths[j], above.widths[j])
		grown[0], grown[1] = grown[0]+widths[j]-t.widths[j], grown[1]+widths[j]-above.widths[j]
	}
	for i, each := range []*window{t, above} {
		if max(grown[0], grown[1]) <= w {
			each.labels, each.w = labels, grown[i]
			copy(each.widths, widths)
		}
	}
}

func (t *window) rule(j int) int {
	if t.Columns[j].Ruled || t.List || t.walled > 0 && j <= t.walled {
		return 1
	}
	return 0
}

func (t *window) signRoom(j int) int {
	if j < t.walled {
		return t.signs
	}
	return 0
}

// caption is the title, and what is in view if that is not everything.
func (t *window) caption() string {
	var parts []string
	if t.rows < len(t.Rows) {
		parts = append(parts, fmt.Sprintf("rows %d-%d of %d", t.Row+1, t.Row+t.rows, len(t.Rows)))
	}
	if len(t.widths) < len(t.Columns) {
		parts = append(parts, fmt.Sprintf("columns %d-%d of %d", t.Column+1, t.Column+len(t.widths), len(t.Columns)))
	}
	if len(parts) == 0 {
		return t.Title
	}
	return strings.TrimSpace(t.Title + " (" + strings.Join(parts, ", ") + ")")
}
