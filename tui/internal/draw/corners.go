package draw

import (
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

// walls is the part of a table whose cells have data in their corners. Its columns are equally wide and have lines
// between them, so that a datum and its value read as one cell. With room, each cell is a box with the datum in its lid.
type walls struct {
	walled        int // how many columns, from the first
	corner, value int // the widths of the widest of each
	signs         int // more room after a value, for the sign of a loop
	boxed         bool
}

func cornered(row sheet.Row) bool {
	return slices.ContainsFunc(row.Cells, func(c sheet.Cell) bool { return c.Corner != "" })
}

func hasCorners(t sheet.Table) bool { return len(t.Rows) > 0 && cornered(t.Rows[0]) }

func (t *window) measureWalls(v *View, l *Look, rows []sheet.Row) {
	if !hasCorners(*t.Table) {
		return
	}
	t.value = openCell
	for _, row := range rows {
		for j, cell := range row.Cells {
			if cell.Corner != "" {
				t.walled, t.corner = max(t.walled, j+1), max(t.corner, Width(cell.Corner)+2)
				t.value = max(t.value, Width(l.Text(cell.In(v.Decimals))))
			}
		}
	}
	if path := v.path(); len(path) > 0 && path[0].Table == t.ID {
		t.signs = 2
	}
}

// inset is how much of a walled column stands before the value.
func (t *window) inset() int {
	if t.boxed {
		return max(0, t.corner-t.value)
	}
	return t.corner
}

// lidded reports whether a line of the boxes stands above row i, which may be the one after the last.
func (t *window) lidded(rows []sheet.Row, i int) bool {
	return t.boxed && (i < len(rows) && cornered(rows[i]) || i > 0 && cornered(rows[i-1]))
}

// lid draws that line.
func (f *Frame) lid(t *window, rows []sheet.Row, i, x, y int) {
	joints := []rune("├┼┤")
	switch {
	case f.ASCII:
		joints = []rune("+++")
	case i == 0:
		joints = []rune("┌┬┐")
	case i == len(rows):
		joints = []rune("└┴┘")
	}
	n := min(len(t.widths), t.walled-t.Column)
	for k := range n {
		x = f.Put(x, y, string(joints[min(k, 1)])+strings.Repeat(f.Or("─", "-"), t.pad+t.widths[k]+2), Faint)
	}
	if n > 0 {
		f.Put(x, y, string(joints[2]), Faint)
	}
}

// cornerDatum writes a cell's datum from x on.
func (f *Frame) cornerDatum(v *View, t *window, at sheet.Ref, x, y, room int) {
	style, c := Math, look{}
	if v.mark(f.Look, &c, at); c.style == Faint {
		style = Faint
	}
	if t.boxed {
		y--
	}
	f.Put(x, y, f.Cut("("+t.Rows[at.Row].Cells[at.Column].Corner+")", room), style)
}

// path is the corners of the loop, closed, or as far as it has been traced.
func (v *View) path() (corners []sheet.Ref) {
	if len(v.Loop) > 0 {
		return append(slices.Clone(v.Loop), v.Loop[0])
	}
	for _, m := range v.Marks {
		if (m.Mark == sheet.Plus || m.Mark == sheet.Minus) && slices.ContainsFunc(v.Tables, func(t sheet.Table) bool { return t.ID == m.At.Table && hasCorners(t) }) {
			corners = append(corners, m.At)
		}
	}
	return corners
}

// loop joins the corners of a path, through the place of each cell's sign. It crosses walls, and keeps clear of
// numbers, to which it would give a minus.
func (f *Frame) loop(corners []sheet.Ref, t *placed) {
	free := func(x, y int, wall string) bool {
		return f.Empty(x, y) || Box{0, 0, f.W, f.H}.Holds(x, y) && f.glyphs[y*f.W+x] == glyph{[]rune(wall)[0], Faint}
	}
	upright, level := f.Or("│", "|"), f.Or("─", "-")
	for i := 1; i < len(corners); i++ {
		a, fromShown := t.box(corners[i-1])
		b, toShown := t.box(corners[i])
		if !fromShown || !toShown {
			continue
		}
		ax, bx := a.X+a.W+t.signs/2, b.X+b.W+t.signs/2
		for x, end := min(ax, bx), max(ax, bx); a.Y == b.Y && x < end; x++ {
			if free(x, a.Y, upright) && (free(x+1, a.Y, upright) || x+2 >= end) {
				f.Put(x, a.Y, f.Or("━", "="), Accent)
			}
		}
		for y := min(a.Y, b.Y); ax == bx && y <= max(a.Y, b.Y); y++ {
			if free(ax, y, level) {
				f.Put(ax, y, f.Or("┃", "H"), Accent)
			}
		}
	}
}
