package draw

import (
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

const (
	leastPictureW = 30
	leastPictureH = 9
	mostPictureW  = 90
	mostPictureH  = 30
)

// Drawn says what came of drawing a board.
type Drawn struct {
	Picture bool // there was room for it

	tables   []placed
	dropped  bool // a table was left out
	box      Box
	width    int // of what was typed, as far as it bears on the columns
	rejected bool
	inHand   []sheet.Ref // the cursor, and then the lit cells
	glyphs   []glyph
	lines    []string // the same, as they are sent to the terminal
}

// At is the cell, heading or label at a point of the frame.
func (d Drawn) At(x, y int) (sheet.Ref, bool) {
	for i := range d.tables {
		if at, ok := d.tables[i].at(x, y); ok {
			return at, true
		}
	}
	return sheet.Ref{}, false
}

// Box is where a cell, a heading or a label stands, if it is in view.
func (d Drawn) Box(at sheet.Ref) (Box, bool) {
	for i := range d.tables {
		if box, ok := d.tables[i].box(at); ok {
			return box, true
		}
	}
	return Box{}, false
}

// TouchUp draws a board again on which only the typed text and the cell in hand have changed.
// That costs the same however much is on it.
func (f *Frame) TouchUp(box Box, v *View, last Drawn) Drawn {
	if box != last.box || v.typedWidth() != last.width || v.Rejected || last.rejected || len(last.glyphs) != box.H*f.W || len(last.glyphs) == 0 {
		return f.Board(box, v)
	}
	changed := []sheet.Ref{v.Cursor}
	if was := last.inHand[0]; was != v.Cursor {
		changed = slices.Concat(last.inHand, changed, v.Lit)
		if was.Table != v.Cursor.Table || last.width != openCell || !last.shows(v) {
			return f.Board(box, v) // columns may widen, or a table scroll
		}
	}
	for i, line := range last.lines {
		f.Embed(box.Y+i, line, f.W)
	}
	for _, at := range changed {
		k := slices.IndexFunc(v.Tables, func(t sheet.Table) bool { return t.ID == at.Table })
		cell, shown := last.Box(at)
		if !shown || k < 0 || cell.Y >= box.Y+box.H {
			continue
		}
		c := v.cell(f.Look, &v.Tables[k], at.Row, at.Column)
		if y := cell.Y - box.Y; f.embedded[cell.Y].width > 0 {
			f.Embed(cell.Y, "", 0)
			copy(f.glyphs[cell.Y*f.W:], last.glyphs[y*f.W:(y+1)*f.W])
		}
		f.Put(cell.X, cell.Y, strings.Repeat(" ", cell.W), Normal)
		if !v.Tables[k].List {
			c.after = "" // it stands outside the box, and has not changed
		}
		f.place(cell, &c, v.Tables[k].List)
	}
	for i := range last.tables {
		f.loop(v.path(), &last.tables[i]) // it may cross a cell
	}
	return last
}

// shows reports whether each table's focus, and the row above it, is in view already.
func (d Drawn) shows(v *View) bool {
	for i := range v.Tables {
		at, wanted := v.focus(&v.Tables[i])
		for _, row := range []int{at.Row, max(at.Row-1, min(at.Row, 0))} {
			at.Row = row
			if _, shown := d.Box(at); wanted && !shown {
				return false
			}
		}
	}
	return !d.dropped
}

// Board draws the tables in a box, and the picture beside or below them if there is room.
func (f *Frame) Board(box Box, v *View) Drawn {
	before := len(f.clusters)
	d := f.board(box, v)
	if v.Typing && len(f.clusters) == before && !f.wide && box.H > 0 && box.Y+box.H <= f.H {
		d.rejected, d.inHand = v.Rejected, append([]sheet.Ref{v.Cursor}, v.Lit...)
		d.box, d.width, d.glyphs = box, v.typedWidth(), slices.Clone(f.glyphs[box.Y*f.W:(box.Y+box.H)*f.W])
		var b []byte
		for y := box.Y; y < box.Y+box.H; y++ {
			b = f.appendRow(b[:0], y)
			d.lines = append(d.lines, string(b))
			f.Embed(y, d.lines[y-box.Y], f.W)
		}
	}
	return d
}

func (f *Frame) board(box Box, v *View) (d Drawn) {
	if box.H < 1 || box.W < 1 {
		return d
	}
	a := v.fit(f.Look, box.W, box.H)
	d.tables, d.dropped = a.tables, len(a.tables) < len(v.Tables)
	for i := range d.tables {
		t := &d.tables[i]
		t.x, t.y = box.X+t.x, box.Y+t.y
		f.table(v, t)
	}
	if v.Picture == nil {
		return d
	}
	// The picture starts at a round column, so that it stays put while the tables' widths change a little.
	left := max(a.w+gutter, min((a.w+gutter+7)/8*8, box.W-leastPictureW), min(box.W*2/5, box.W-leastPictureW))
	beside, below := Box{box.X + left, box.Y, box.W - left, box.H}, Box{box.X, box.Y + a.h + 1, box.W, box.H - a.h - 1}
	if len(a.tables) == 0 {
		below = box
	}
	area := func(b Box) int {
		if b.W < leastPictureW || b.H < leastPictureH {
			return 0
		}
		return min(b.W, 4*b.H) * min(b.H, b.W/2)
	}
	if area(below) > area(beside)*3/2 || len(a.tables) == 0 {
		beside = below
	}
	if d.Picture = area(beside) > 0; d.Picture {
		f.Picture(Box{beside.X, beside.Y, min(beside.W, mostPictureW, 6*beside.H), min(beside.H, mostPictureH, beside.W/2)}, v.Picture)
	}
	return d
}

// Tables prints a board's tables whole, as plain text.
func (l *Look) Tables(v *View) string {
	const unlimited = 1 << 20
	a := v.arrange(l, v.Tables, unlimited, unlimited, 1, false, false)
	f := l.NewFrame(a.w+1, a.h)
	for i := range a.tables {
		f.table(v, &a.tables[i])
	}
	return f.String()
}
