package draw

import (
	"slices"

	"github.com/ortutor/ortutor/engine/sheet"
)

const gutter = 3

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
		a.tables = append(a.tables, placed{window: t, x: x, y: y})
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
