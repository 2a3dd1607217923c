package lp

import (
	"slices"

	"github.com/ortutor/ortutor/engine/internal/number"
	"github.com/ortutor/ortutor/engine/internal/problem"
	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// Objective is what a tableau's last row measures.
type Objective struct {
	Name     string
	Sense    problem.Sense
	Cost     []number.Number // by column
	Constant number.Number
}

// Tableau has a row for each basic variable and then the objective row, and a column for each
// variable and then the right-hand side. It never changes: a pivot makes a new one.
//
// On the board its numbers are the cells of Grid. In a silent session it has no grid and
// holds bare numbers. Methods read both through At and On.
type Tableau struct {
	*Session
	Columns   []Column
	Basis     []int // the column of each row's variable
	Objective Objective
	Grid      *step.Grid

	numbers      matrix
	sign, corner int // the objective row holds sign*(z_j - c_j), and its last cell corner*z
}

// M is the number of constraint rows, and so the index of the objective row.
func (t *Tableau) M() int { return len(t.Basis) }

// N is the number of variables, and so the index of the right-hand side.
func (t *Tableau) N() int { return len(t.Columns) }

// At is an entry as it is written.
func (t *Tableau) At(i, j int) step.Term {
	if t.Grid == nil {
		return step.Const(t.numbers.at(i, j))
	}
	return t.Grid.At(i, j)
}

// On is an entry's value on a track.
func (t *Tableau) On(i, j int, tr step.Track) number.Number {
	if t.Grid == nil {
		return t.numbers.at(i, j)
	}
	return t.Grid.At(i, j).On(tr)
}

// Sign is the sign of an entry.
func (t *Tableau) Sign(i, j int, tr step.Track) int {
	if t.Grid == nil {
		return t.numbers.sign(i, j)
	}
	return t.On(i, j, tr).Sign()
}

func signed(term step.Term, sign int) step.Term {
	if sign < 0 {
		return step.F("-a", term)
	}
	return term
}

// Reduced is z_j - c_j, whatever the convention.
func (t *Tableau) Reduced(j int) step.Term { return signed(t.At(t.M(), j), t.sign) }

// Value is the objective's value.
func (t *Tableau) Value() step.Term { return signed(t.At(t.M(), t.N()), t.corner) }

// improving is the sign that an entry of the objective row has if its column improves the objective.
func (t *Tableau) improving() int { return -t.sign * int(t.Objective.Sense) }

// Gain is how much the objective improves for each unit of column j.
func (t *Tableau) Gain(j int, tr step.Track) number.Number {
	return times(t.On(t.M(), j, tr), t.improving())
}

// RowOf is the row in which column j is basic, or -1.
func (t *Tableau) RowOf(j int) int { return slices.Index(t.Basis, j) }

// Level is the value of column j's variable.
func (t *Tableau) Level(j int) step.Term {
	if i := t.RowOf(j); i >= 0 {
		return t.At(i, t.N())
	}
	return step.Int(0)
}

// Variable is the value of the program's k-th variable.
func (t *Tableau) Variable(k int) step.Term {
	var parts []step.Term
	for i, j := range t.Basis {
		if c := t.Columns[j]; c.Kind == Structural && c.Of == k {
			parts = append(parts, signed(t.At(i, t.N()), c.Sign))
		}
	}
	return step.Sum(parts...)
}

// Point is the values of the program's variables.
func (t *Tableau) Point(tr step.Track) []number.Number {
	x := make([]number.Number, len(t.Program.Vars))
	for i, j := range t.Basis {
		if c := t.Columns[j]; c.Kind == Structural {
			x[c.Of] = x[c.Of].Add(times(t.On(i, t.N(), tr), c.Sign))
		}
	}
	return x
}

// Label is the name of row i's basic variable.
func (t *Tableau) Label(i int) string { return t.Columns[t.Basis[i]].Name }

var (
	basisHeading = step.Column{Name: "basis", Aliases: []string{"basic", "bv", "b.v.", "basic variable", "basic variables", "basic var", "base", "var", "variable", "xb", "vb"}}
	rhsHeading   = step.Column{Name: "rhs", Ruled: true, Aliases: []string{"b", "solution", "sol", "value", "r.h.s.", "r.h.s", "right side", "quantity", "qty", "bi", "const", "constant"}}
	ratioHeading = step.Column{Name: "ratio", Ruled: true, Working: true, Aside: true, Aliases: []string{"theta", "θ", "min ratio", "ratios"}}
)

// Lay starts a tableau. On the board its cells are empty: give each a formula, then call Fill.
// In a silent session use Build.
func (s *Session) Lay(columns []Column, basis []int, o Objective) *Tableau {
	t := &Tableau{Session: s, Columns: columns, Basis: basis, Objective: o, sign: 1, corner: 1}
	if s.silent {
		return t
	}
	t.sign, t.corner = 1-2*s.convention(rowSign), 1-2*s.convention(cornerSign)
	layout := step.Layout{Title: s.title(), Corner: basisHeading, Blank: "0", Ignore: []string{"cb", "cj", "zj"}}
	for _, c := range columns {
		layout.Columns = append(layout.Columns, step.Column{Name: c.Name, Aliases: c.Aliases, Working: c.Kind == Artificial})
	}
	layout.Columns = append(layout.Columns, rhsHeading, ratioHeading)
	t.Grid = s.T.Grid(layout)
	for _, j := range basis {
		t.Grid.Add(columns[j].Name, columns[j].Aliases...)
	}
	last := t.Grid.Add(o.Name, "z", "-"+o.Name, "-z", "zj-cj", "cj-zj", "z-c", "c-z", "obj", "objective", "f", "p", "r", "delta", "Δ", "Δj", "row 0", "max", "min")
	last.Ruled = true
	last.Cells[t.N()].Spare()
	return t
}

// Build makes a tableau whose constraint rows are given, and prices out its objective row.
// The student fills that row, and also the constraint rows if idea, their hint, is not empty.
func (s *Session) Build(columns []Column, basis []int, o Objective, entry func(i, j int) step.Term, idea string, ask func(*Tableau) step.Ask) *Tableau {
	m, n := len(basis), len(columns)
	if s.silent {
		rows := make([][]number.Number, m+1)
		rows[m] = make([]number.Number, n+1)
		for j, c := range o.Cost {
			rows[m][j] = c.Neg()
		}
		rows[m][n] = o.Constant
		for i := range m {
			rows[i] = make([]number.Number, n+1)
			for j := range rows[i] {
				if rows[i][j] = entry(i, j).On(step.Own); !o.Cost[basis[i]].IsZero() && !rows[i][j].IsZero() {
					rows[m][j] = rows[m][j].Add(o.Cost[basis[i]].Mul(rows[i][j]))
				}
			}
		}
		t := s.Lay(columns, basis, o)
		t.numbers = newMatrix(rows)
		return t
	}
	if slices.ContainsFunc(basis, func(j int) bool { return !o.Cost[j].IsZero() }) && s.convention(unpriced) == 1 {
		raw := s.fill(s.Lay(columns, basis, o), entry, idea, false, ask)
		entry, idea = raw.At, ""
	}
	return s.fill(s.Lay(columns, basis, o), entry, idea, true, ask)
}

func (s *Session) fill(t *Tableau, entry func(i, j int) step.Term, idea string, priced bool, ask func(*Tableau) step.Ask) *Tableau {
	var cells []*step.Cell
	for i := range t.M() {
		for j := range t.N() + 1 {
			if c := t.Grid.At(i, j); idea == "" {
				c.Set(entry(i, j))
			} else {
				cells = append(cells, c.Is(entry(i, j), "copy", idea))
			}
		}
	}
	for j := range t.N() + 1 {
		cells = append(cells, t.price(j, priced))
	}
	s.T.Fill(func() step.Ask {
		a := ask(t)
		if a.Stage = t.Grid.Title; !priced {
			a.Done = "The objective row is not yet in terms of the nonbasic variables alone."
		}
		return a
	}, cells...)
	return t
}

// price gives the objective row's cell its formula: the basic costs times the column, less its own cost.
func (t *Tableau) price(j int, priced bool) *step.Cell {
	var costs, entries []step.Term
	for i, basic := range t.Basis {
		if cost := t.Objective.Cost[basic]; priced && !cost.IsZero() {
			costs, entries = append(costs, step.Const(cost)), append(entries, t.At(i, j))
		}
	}
	c, worth := t.Grid.At(t.M(), j), step.Dot(costs, entries)
	if j == t.N() {
		if !t.Objective.Constant.IsZero() {
			worth = step.Sum(worth, step.Const(t.Objective.Constant))
		}
		return c.Is(signed(worth, t.corner), "value", "The corner holds "+map[int]string{-1: "minus "}[t.corner]+"the objective's value: each basic variable's cost times its value.")
	}
	cost := t.Objective.Cost[j]
	switch {
	case len(costs) == 0:
		return c.Is(step.Const(times(cost, -t.sign)), "cost", "The objective row starts as the objective's coefficients"+map[int]string{1: ", with their signs changed"}[t.sign]+".")
	case t.sign < 0:
		return c.Is(step.F("a - b", step.Const(cost), worth), "price", "Take the column's own cost, less each basic variable's cost times its entry in the column.")
	}
	return c.Is(step.F("a - b", worth, step.Const(cost)), "price", "Add each basic variable's cost times its entry in the column, and subtract the column's own cost.")
}

// First makes the first tableau of a form.
func (s *Session) First(f *Form, o Objective, done string) *Tableau {
	t := s.Build(f.Columns, f.Basis, o, func(i, j int) step.Term { return step.Const(f.Body[i][j]) },
		"Each row holds the coefficients of one equation, and then its right-hand side.", func(t *Tableau) step.Ask {
			notes := f.substitutions()
			for i := range f.Body {
				notes = append(notes, f.Equation(i))
			}
			return step.Ask{Prompt: "Write the equations and the objective into the first tableau.", Notes: notes, Done: done, Picture: s.Picture(nil)}
		})
	s.visit(t)
	return t
}

// Reprice keeps some of t's rows and columns, under another objective over those columns.
func (t *Tableau) Reprice(rows, columns []int, o Objective, prompt, done string) *Tableau {
	kept, basis := make([]Column, len(columns)), make([]int, len(rows))
	for k, j := range columns {
		kept[k] = t.Columns[j]
	}
	for k, i := range rows {
		basis[k] = slices.Index(columns, t.Basis[i])
	}
	from := append(slices.Clone(columns), t.N())
	return t.Build(kept, basis, o, func(i, j int) step.Term { return t.At(rows[i], from[j]) }, "", func(*Tableau) step.Ask {
		return step.Ask{Prompt: prompt, Done: done, Show: []*step.Grid{t.Grid}, Picture: t.Picture(t)}
	})
}

// Quietly returns t's numbers on a track, in a silent session of their own, for working something out unseen.
func (t *Tableau) Quietly(tr step.Track) *Tableau {
	q := &Tableau{Session: Silent(t.T, t.Program), Columns: t.Columns, Basis: t.Basis, Objective: t.Objective, numbers: t.numbers, sign: 1, corner: 1}
	if t.Grid != nil {
		rows := make([][]number.Number, t.M()+1)
		for i := range t.M() {
			rows[i] = step.Values(t.Grid.Rows[i].Cells[:t.N()+1], tr)
		}
		for j := range t.N() {
			rows[t.M()] = append(rows[t.M()], t.Reduced(j).On(tr))
		}
		rows[t.M()] = append(rows[t.M()], t.Value().On(tr))
		q.numbers = newMatrix(rows)
	}
	return q
}

// Span lists 0 up to n.
func Span(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Ask puts a question on this tableau, pointing out where a kept mistake has made it infeasible.
func (t *Tableau) Ask(prompt string, marks ...sheet.Marked) step.Ask {
	a := step.Ask{Stage: t.Grid.Title, Prompt: prompt, Show: []*step.Grid{t.Grid}, Marks: marks, Picture: t.Picture(t)}
	for i := range t.M() {
		if c := t.Grid.At(i, t.N()); !t.T.Clean() && c.Value().Sign() < 0 {
			a.Marks = append(a.Marks, c.Mark(sheet.Alert))
			a.Notes = []string{t.Label(i) + " is negative, so this point is not feasible. Look back at the mistake that was kept."}
		}
	}
	return a
}
