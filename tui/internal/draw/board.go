package draw

import (
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

const (
	gutter        = 3
	leastPictureW = 30
	leastPictureH = 9
	mostPictureW  = 90
	mostPictureH  = 30
)

// Drawn says what came of drawing a board.
type Drawn struct {
	Hits    []Hit
	Picture bool // there was room for it

	box      Box
	width    int // of what was typed, as far as it bears on the columns
	rejected bool
	inHand   []sheet.Ref    // the cursor, and then the lit cells
	dropped  bool           // a table was left out
	loops    []func(*Frame) // draw each table's loop again, since it may cross a cell
	glyphs   []glyph
	lines    []string // the same, as they are sent to the terminal
}

type placed struct {
	*window
	x, y int
}

// arrangement is the tables set out in rows from the top left.
type arrangement struct {
	tables []placed
	w, h   int
}

// arrange sets each table below the last, or with beside next to it where it fits. No table is taller than tallest.
func (v *View) arrange(l *Look, tables []sheet.Table, w, tallest, gap int, beside, spaced bool) (a arrangement) {
	x, y := 0, 0
	for i := range tables {
		copied := tables[i]
		t := v.measure(l, &copied, w, tallest, spaced)
		if i > 0 && (!beside || x+t.w > w) {
			x, y = 0, a.h+gap
		}
		if i > 0 && !beside {
			t.align(a.tables[i-1].window, w)
			a.w = max(a.w, a.tables[i-1].w)
		}
		a.tables = append(a.tables, placed{t, x, y})
		a.w, a.h, x = max(a.w, x+t.w), max(a.h, y+t.h), x+t.w+gutter
	}
	return a
}

// fit finds the most comfortable arrangement within w by h. When all else fails, tables scroll,
// and then those that the step does not point at are left out.
func (v *View) fit(l *Look, w, h int) arrangement {
	tables := v.Tables
	for _, try := range []struct {
		gap            int
		beside, spaced bool
	}{{1, false, true}, {1, true, true}, {1, false, false}, {1, true, false}} {
		if try.spaced && !v.Roomy && !slices.ContainsFunc(tables, hasCorners) {
			continue
		}
		if !try.beside && v.height(try.spaced) > h && len(tables) > 1 {
			continue
		}
		if a := v.arrange(l, tables, w, h, try.gap, try.beside, try.spaced); a.h <= h {
			return a
		}
	}
	for {
		for tallest := h; tallest >= min(4, h); {
			a := v.arrange(l, tables, w, tallest, 0, true, false)
			if a.h <= h || len(tables) == 1 {
				return a
			}
			tallest = a.shrunk(h, tallest)
		}
		spare := slices.IndexFunc(tables, func(t sheet.Table) bool { _, wanted := v.focus(&t); return !wanted })
		if spare < 0 || spare == len(tables)-1 {
			spare = slices.IndexFunc(tables, func(t sheet.Table) bool { return t.ID != v.Cursor.Table })
		}
		tables = slices.Delete(slices.Clone(tables), spare, spare+1)
	}
}

// shrunk is the greatest height, below tallest, at which the arrangement's rows of tables add up to h at most.
func (a arrangement) shrunk(h, tallest int) int {
	heights := map[int]int{}
	for _, t := range a.tables {
		heights[t.y] = max(heights[t.y], t.h)
	}
	for tallest--; tallest > 0; tallest-- {
		total := 0
		for _, height := range heights {
			total += min(height, tallest)
		}
		if total <= h {
			break
		}
	}
	return tallest
}

// Height is what the tables need, one below the other.
func (v *View) Height() int { return v.height(false) }

func (v *View) height(spaced bool) int {
	total := -1
	for i := range v.Tables {
		t := v.newWindow(&v.Tables[i], spaced)
		total += t.head() + t.lines(t.Rows) + 1
	}
	return total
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
		i := slices.IndexFunc(last.Hits, func(h Hit) bool { return h.At == at })
		if i < 0 || k < 0 || last.Hits[i].Y >= box.Y+box.H {
			continue
		}
		cell, c := last.Hits[i].Box, v.cell(f.Look, &v.Tables[k], at.Row, at.Column)
		if y := cell.Y - box.Y; f.embedded[cell.Y].width > 0 {
			f.Embed(cell.Y, "", 0)
			copy(f.glyphs[cell.Y*f.W:], last.glyphs[y*f.W:(y+1)*f.W])
		}
		f.Put(cell.X+1, cell.Y, strings.Repeat(" ", max(0, cell.W-2)), Normal)
		if !v.Tables[k].List {
			c.after = "" // it stands outside the box, and has not changed
		}
		f.place(Box{cell.X + 1, cell.Y, cell.W - 2, 1}, c, v.Tables[k].List)
	}
	for _, loop := range last.loops {
		loop(f)
	}
	return last
}

// shows reports whether each table's focus, and the row above it, is in view already.
func (d Drawn) shows(v *View) bool {
	for i := range v.Tables {
		at, wanted := v.focus(&v.Tables[i])
		for _, row := range []int{at.Row, max(at.Row-1, min(at.Row, 0))} {
			if at.Row = row; wanted && !slices.ContainsFunc(d.Hits, func(h Hit) bool { return h.At == at }) {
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
	if v.Typing && len(f.clusters) == before && box.H > 0 && box.Y+box.H <= f.H {
		d.rejected, d.inHand = v.Rejected, append([]sheet.Ref{v.Cursor}, v.Lit...)
		d.box, d.width, d.glyphs = box, v.typedWidth(), slices.Clone(f.glyphs[box.Y*f.W:(box.Y+box.H)*f.W])
		for y := box.Y; y < box.Y+box.H; y++ {
			var b strings.Builder
			b.Grow(2 * f.W)
			f.writeRow(&b, y)
			d.lines = append(d.lines, b.String())
			f.Embed(y, b.String(), f.W)
		}
	}
	return d
}

func (f *Frame) board(box Box, v *View) (d Drawn) {
	if box.H < 1 || box.W < 1 {
		return d
	}
	a := v.fit(f.Look, box.W, box.H)
	d.dropped = len(a.tables) < len(v.Tables)
	for _, t := range a.tables {
		hits := f.table(v, t.window, box.X+t.x, box.Y+t.y)
		d.Hits, d.loops = append(d.Hits, hits...), append(d.loops, func(f *Frame) { f.loop(v.path(), hits, t.signs) })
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
	for _, t := range a.tables {
		f.table(v, t.window, t.x, t.y)
	}
	return f.String()
}
