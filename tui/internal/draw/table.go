package draw

import (
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

// placed is a table at its place in the frame. The lines and columns are known once it has been drawn.
type placed struct {
	*window
	x, y    int
	heads   int   // the line of the headings
	ys      []int // the line of each row in view
	columns []column
}

// column is where a column stands: its wall, and the room for a heading and for a cell.
type column struct {
	wall, end  int
	head, cell Box
}

// box is where the text of a cell, a heading or a label stands, if that is in view.
func (t *placed) box(at sheet.Ref) (b Box, ok bool) {
	i, k := at.Row-t.Row, at.Column-t.Column
	row, column := at.Row != sheet.All && 0 <= i && i < len(t.ys), at.Column != sheet.All && 0 <= k && k < len(t.columns)
	switch {
	case at.Table != t.ID:
		return b, false
	case row && column:
		b = t.columns[k].cell
		b.Y = t.ys[i]
		return b, true
	case row && at.Column == sheet.All:
		return Box{t.x, t.ys[i], t.labels, 1}, true
	case column && at.Row == sheet.All && !t.List:
		return t.columns[k].head, true
	}
	return b, false
}

// at is the cell, heading or label that a point lies in. A boxed cell owns its lid.
func (t *placed) at(x, y int) (sheet.Ref, bool) {
	at := sheet.Ref{Table: t.ID, Row: sheet.All, Column: sheet.All}
	if k := slices.IndexFunc(t.columns, func(c column) bool { return c.wall <= x && x < c.end }); k >= 0 {
		at.Column = t.Column + k
	} else if x < t.x-1 || x > t.x+t.labels {
		return at, false
	}
	if i := slices.IndexFunc(t.ys, func(line int) bool { return line == y || t.boxed && line == y+1 }); i >= 0 {
		at.Row = t.Row + i
	} else if y != t.heads {
		return at, false
	}
	_, ok := t.box(at)
	return at, ok
}

func (t *placed) setColumns() {
	t.columns = make([]column, len(t.widths))
	wall := t.x + t.labels + 1
	for k, width := range t.widths {
		j := t.Column + k
		head := Box{wall + t.rule(j) + t.pad + 1, t.heads, max(1, width-t.signRoom(j)), 1}
		cell := head
		if j < t.walled {
			inset := min(t.inset(), head.W-1)
			cell.X, cell.W = cell.X+inset, cell.W-inset
		}
		t.columns[k] = column{wall, head.X + width + 1, head, cell}
		wall = t.columns[k].end
	}
}

// place writes a cell in its box, with its signs just outside.
func (f *Frame) place(box Box, c *look, left bool) {
	text, width := c.text, c.width
	if width > box.W {
		text = f.Cut(text, box.W)
		width = Width(text)
	}
	from := box.X + box.W - width
	if left {
		from = box.X
	}
	if c.style == Active && !left {
		f.Put(box.X, box.Y, strings.Repeat(" ", box.W), Active)
	}
	if end := f.Put(from, box.Y, text, c.style); c.before != "" || c.after != "" {
		f.Put(from-Width(c.before), box.Y, c.before, c.signStyle)
		f.Put(end, box.Y, c.after, c.signStyle)
	}
}

func (f *Frame) table(v *View, t *placed) {
	if v.Scroll != nil && (t.rows < len(t.Rows) || t.Column > 0 || len(v.Scroll) > 0) {
		v.Scroll[t.ID] = t.Offset
	}
	rows, y := t.Rows[t.Row:t.Row+t.rows], t.y
	if t.Title != "" || t.h > t.head()+t.lines(rows) {
		f.Put(t.x, y, f.Cut(f.Text(t.caption()), t.w), Faint)
		y++
	}
	t.heads, t.ys = y, make([]int, len(rows))
	if t.setColumns(); !t.List {
		f.headings(v, t)
		y++
	}
	for k, row := range rows {
		if t.lidded(rows, k) {
			f.lid(t.window, rows, k, t.x+t.labels+1, y)
			y++
		} else if k > 0 && t.spaced {
			if f.rules(t, y); row.Ruled {
				f.Put(t.x, y, strings.Repeat(f.Or("─", "-"), t.w), Faint)
			}
			y++
		}
		t.ys[k] = y
		f.row(v, t, t.Row+k, y)
		y++
	}
	if t.lidded(rows, len(rows)) {
		f.lid(t.window, rows, len(rows), t.x+t.labels+1, y)
	}
	f.loop(v.path(), t)
}

// rules draws a line's share of the upright rules and walls.
func (f *Frame) rules(t *placed, y int) {
	for k := range t.columns {
		if t.rule(t.Column+k) > 0 {
			f.Put(t.columns[k].wall, y, f.Or("│", "|"), Faint)
		}
	}
	if n := len(t.columns); n > 0 && t.Column+n <= t.walled {
		f.Put(t.columns[n-1].end, y, f.Or("│", "|"), Faint)
	}
}

func (f *Frame) headings(v *View, t *placed) {
	if f.Put(t.x, t.heads, f.Cut(f.Text(t.Corner), t.labels), Faint); !t.boxed {
		f.rules(t, t.heads)
	}
	for k, column := range t.columns {
		c := v.heading(f.Look, t.Columns[t.Column+k].Name, sheet.Ref{Table: t.ID, Row: sheet.All, Column: t.Column + k})
		f.place(column.head, &c, false)
	}
}

func (f *Frame) row(v *View, t *placed, i, y int) {
	row := &t.Rows[i]
	c := v.heading(f.Look, t.branches(f.Look, i)+row.Label, sheet.Ref{Table: t.ID, Row: i, Column: sheet.All})
	if t.List && c.style == Strong {
		c.style = Normal
	}
	if f.place(Box{t.x, y, t.labels, 1}, &c, true); !t.List {
		f.rules(t, y)
	}
	for k := range t.columns {
		j, column := t.Column+k, &t.columns[k]
		if t.List {
			f.Put(column.wall, y, link(row.Cells[j]), Normal)
		}
		if c = v.cell(f.Look, t.Table, i, j); c.loop && t.signRoom(j) > 0 {
			c.after = "[" + c.after + "]"
		}
		if f.place(Box{column.cell.X, y, column.cell.W, 1}, &c, t.List); row.Cells[j].Corner != "" {
			f.cornerDatum(v, t.window, sheet.Ref{Table: t.ID, Row: i, Column: j}, column.wall+1, y, t.widths[k])
		}
	}
}

// link is what stands between a label and its cell in a list. An open cell may yet take a whole equation.
func link(c sheet.Cell) string {
	first, _, _ := strings.Cut(strings.ToLower(c.Exact), " ")
	if c.State == sheet.Open || strings.ContainsAny(c.Exact, "<=>≤≥") || slices.Contains([]string{"min", "max", "minimise", "maximise", "minimize", "maximize"}, first) {
		return ":"
	}
	return "="
}

// branches draws the lines of a tree in front of a row's label.
func (t *window) branches(l *Look, i int) (lines string) {
	for depth := 1; depth <= t.Rows[i].Depth; depth++ {
		next := slices.IndexFunc(t.Rows[i+1:], func(r sheet.Row) bool { return r.Depth <= depth })
		switch more, own := next >= 0 && t.Rows[i+1+next].Depth == depth, depth == t.Rows[i].Depth; {
		case own && more:
			lines += l.Or("├ ", "+ ")
		case own:
			lines += l.Or("└ ", "` ")
		case more:
			lines += l.Or("│ ", "| ")
		default:
			lines += "  "
		}
	}
	return lines
}
