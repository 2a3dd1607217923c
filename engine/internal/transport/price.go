package transport

import (
	"fmt"
	"slices"

	"github.com/ortutor/ortutor/engine/internal/number"
	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// maxTracedCells is the largest table on which loops are picked corner by corner.
const maxTracedCells = 49

// byTrack holds an index for each cell, as c - u - v, on each track.
type byTrack [step.True + 1][]number.Number

func (r *run) emptyCells() (empty []cell) {
	for c := range r.cells() {
		if !r.basis.has(c) {
			empty = append(empty, c)
		}
	}
	return empty
}

// price has the indices worked out. It returns the table that shows them, and a way to find the entering cell's loop.
func (r *run) price(empty []cell) (g *step.Grid, indices byTrack, loopOf func(cell) []cell) {
	if r.t.Hasty {
		t := r.hang(r.basis, 0)
		all := t.indices(nil)
		return r.plan, byTrack{all, all, all}, t.loop
	}
	g = r.indexTable()
	t := r.newTracer(g)
	if loopOf = t.trace; r.pricing == byPotentials {
		r.priceByPotentials(g, empty)
	} else {
		r.priceByLoops(g, empty, t)
		loopOf = t.tree.loop
	}
	for tr := range indices {
		indices[tr] = make([]number.Number, r.cells())
		for _, c := range empty {
			if indices[tr][c] = r.in(g, c).On(step.Track(tr)); r.reversed {
				indices[tr][c] = indices[tr][c].Neg()
			}
		}
	}
	return g, indices, loopOf
}

// indexTable has the amounts of the cells in use, written x=8, and room for the index of each empty one.
func (r *run) indexTable() *step.Grid {
	layout := step.Layout{Title: r.stage() + ": amounts x, and indices", Corner: step.Column{Name: "to"}, Columns: step.Columns(r.names[r.m:]...), Role: step.Shown}
	if r.pricing == byPotentials {
		layout.Columns = append(layout.Columns, step.Column{Name: "u", Ruled: true})
	}
	g := r.t.Grid(layout)
	if r.addRows(g.Add); r.pricing == byPotentials {
		g.Add("v").Ruled = true
	}
	for c := range r.cells() {
		if r.basis.has(c) {
			r.in(g, c).Say("x=" + r.in(r.plan, c).String())
		}
	}
	return g
}

func (r *run) askOn(g *step.Grid, prompt string, loop []cell) step.Ask {
	return step.Ask{Stage: r.stage(), Prompt: prompt, Show: []*step.Grid{g}, Picture: r.picture(r.plan, loop)}
}

// priceByPotentials solves u + v = c on the cells in use, and prices the others from u and v.
func (r *run) priceByPotentials(g *step.Grid, empty []cell) {
	potential := func(l line) *step.Cell { return g.At(r.margin(l, 0)) }
	var options []step.Option
	for l := range r.lines() {
		o := r.lineOption(l, potential(l).Ref(), 0, step.Fixed(step.Rule("Any one potential may be 0. The indices come out the same.")))
		if r.isRow(l) {
			o.Aliases = append(o.Aliases, fmt.Sprint("u", l+1))
		} else {
			o.Aliases = append(o.Aliases, fmt.Sprint("v", int(l)-r.m+1))
		}
		options = append(options, o)
	}
	t := r.hang(r.basis, line(r.t.Quiz(func() step.Ask {
		a := r.askOn(g, "Which row's u, or which column's v, do you set to 0?", nil)
		a.Minor, a.Idea, a.Look = true, "There is one more potential than there are cells in use, so one is free.", "A line with many cells in use saves work."
		return a
	}, options...)))
	potential(t.order[0]).Set(step.Int(0))

	var cells []*step.Cell
	from := func(c cell, l line) step.Term {
		return step.F("a - b", step.Const(r.cost[c]), potential(r.across(c, l)))
	}
	for _, l := range t.order[1:] {
		cells = append(cells, potential(l).Is(from(t.via[l], l), "potential", r.labels[t.via[l]]+" is in use, so its u + v equals its "+r.worth()+".").Slips(func() []step.Slip {
			var slips []step.Slip
			for _, c := range r.along(l) {
				if !r.basis.has(c) && potential(r.across(c, l)).Known() {
					slips = append(slips, step.Slip{Name: emptyPotential, Term: from(c, l), Why: r.labels[c] + " is empty. u + v = c holds only for cells in use."})
				}
			}
			known := potential(r.across(t.via[l], l))
			return append(slips, step.Slip{Name: addsPotential, Term: step.F("a + b", step.Const(r.cost[t.via[l]]), known),
				Why: "u + v = c, so the potential that you know is taken away from c."})
		}))
	}
	r.t.Fill(func() step.Ask {
		a := r.askOn(g, "Find u and v, so that u + v = c in every cell in use.", nil)
		a.Done = "One potential is set to 0. Each cell in use then gives the next, by u + v = c."
		return a
	}, cells...)

	formula := "c - u - v"
	if cells = nil; r.reversed {
		formula = "u + v - c"
	}
	for _, c := range empty {
		row, column := r.ends(c)
		by := func(formula string) step.Term {
			return step.F(formula, step.Const(r.cost[c]), potential(row), potential(column))
		}
		index := r.in(g, c).Is(by(formula), "index", "The index is "+formula+", with the u of its row and the v of its column.")
		if cells = append(cells, index); !r.reversed {
			index.Slips(func() []step.Slip {
				const why = "both potentials are taken away, and taking away a negative one adds."
				return []step.Slip{{Name: addsPotential, Term: by("c + u - v"), Why: why}, {Name: addsPotential, Term: by("c - u + v"), Why: why}}
			})
		}
	}
	r.t.Fill(func() step.Ask {
		a := r.askOn(g, "Work out the index, "+formula+", of each empty cell.", nil)
		a.Done = "For " + r.labels[empty[0]] + " it is " + r.working(cells[0]) + "."
		return a
	}, cells...)
}

// priceByLoops sends one unit round the loop of each empty cell.
func (r *run) priceByLoops(g *step.Grid, empty []cell, t *tracer) {
	var cells []*step.Cell
	for _, c := range empty {
		loop := t.trace(c)
		change := step.Const(r.cost[c])
		for k, corner := range loop[1:] {
			change = step.F([]string{"a - b", "a + b"}[k%2], change, step.Const(r.cost[corner]))
		}
		index := r.in(g, c).Is(change, "index", "Add the "+r.worth()+"s of the plus corners, and subtract those of the minus corners.")
		if r.cells() > maxTracedCells {
			cells = append(cells, index)
			continue
		}
		r.t.Fill(func() step.Ask {
			a := r.askOn(g, "One unit goes round the loop of "+r.labels[c]+". By how much does the "+r.worth()+" change?", loop)
			a.Done = "The index of " + r.labels[c] + " is " + r.working(index) + "."
			return r.drawLoop(a, g, loop, len(loop))
		}, index)
	}
	r.t.Fill(func() step.Ask {
		return r.askOn(g, "For each empty cell, what does one unit round its loop change?", nil)
	}, cells...)
}

// tracer has loops picked corner by corner. Its options are made once, and judged by where the loop has got to.
type tracer struct {
	*run
	grid    *step.Grid
	tree    tree
	options []step.Option
	loop    []cell
	found   int // corners so far
}

func (r *run) newTracer(g *step.Grid) *tracer {
	t := &tracer{run: r, grid: g, tree: r.hang(r.basis, 0)}
	for c := range r.cells() {
		t.options = append(t.options, r.cellOption(g, c, 0, func(step.Track) sheet.Judgement { return t.judge(c) }))
	}
	return t
}

func (t *tracer) judge(c cell) sheet.Judgement {
	here := t.loop[t.found-1]
	i, j := t.place(here)
	ci, cj := t.place(c)
	switch {
	case c == t.loop[t.found], t.found == 1 && c == t.loop[len(t.loop)-1]:
		if t.found == len(t.loop)-1 {
			return step.Rule("This corner is in line with the start, so the loop closes.")
		}
		return step.Rule("This cell is in use, and the loop can turn there and go on.")
	case slices.Contains(t.loop[:t.found], c):
		return step.Blocked("", "That corner is already on the loop, which cannot close yet.")
	case ci != i && cj != j:
		return step.Blocked(diagonalStep, "That is a diagonal step. A loop moves along a row or a column, so that their totals stay the same.")
	case !t.basis.has(c):
		return step.Blocked(emptyCorner, "That cell is empty. A loop may pass over empty cells, but it turns only on cells in use.")
	}
	if t.found > 1 {
		if before, _ := t.place(t.loop[t.found-2]); (before == i) == (ci == i) {
			return step.Blocked("", "The loop came along this line, so it must now turn: rows and columns alternate.")
		}
	}
	return step.Blocked("", "That is a dead end: no turns on cells in use lead from there back to the start.")
}

func (t *tracer) trace(empty cell) []cell {
	t.loop = t.tree.loop(empty)
	for t.found = 1; t.found < len(t.loop) && t.cells() <= maxTracedCells; t.found++ {
		taken := t.t.Quiz(func() step.Ask {
			which := "first"
			if t.found > 1 {
				which = "after " + t.labels[t.loop[t.found-1]]
			}
			a := t.askOn(t.grid, "Trace the loop of "+t.labels[empty]+". Where does it turn "+which+"?", t.loop[:t.found])
			a.Minor, a.Idea = true, "Move along rows and columns by turns, and turn only on cells in use, until you are back."
			a.Look = "A corner needs another corner in its row and another in its column. Rule out the cells in use that have none."
			return t.drawLoop(a, t.grid, t.loop, t.found)
		}, t.options...)
		if cell(taken) != t.loop[t.found] {
			slices.Reverse(t.loop[1:])
		}
	}
	return t.loop
}
