package constrained

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/algebra"
	"github.com/ortutor/ortutor/engine/internal/expr"
	"github.com/ortutor/ortutor/engine/internal/lp"
	"github.com/ortutor/ortutor/engine/internal/number"
	"github.com/ortutor/ortutor/engine/internal/problem"
	"github.com/ortutor/ortutor/engine/internal/source"
	"github.com/ortutor/ortutor/engine/internal/step"
)

const (
	maxVariables  = 8
	maxConditions = 30
	maxFormula    = 600 // nodes
)

// model is a problem as these methods read it.
type model struct {
	algebra.Program
	name     string               // the objective's
	at       source.Span          // likewise
	stated   []problem.Constraint // one for each condition
	numbered int                  // the conditions after these only give signs
	memo     *step.Memo
}

func readModel(r *problem.Reader) *model {
	o := r.Objective()
	m := &model{Program: algebra.ProgramOf(&r.Model, o), name: cmp.Or(o.Name, "f"), at: o.At,
		stated: r.Conditions(), numbered: len(r.Constraints), memo: &step.Memo{}}
	switch {
	case o.Sense == problem.Neither:
		r.Fail(o.At, "Start the line with max or min.", "%s needs an objective to maximise or minimise", r.Method)
	case o.Expr.Constant():
		r.Fail(o.At, "Write the objective in terms of its variables.", "the objective has no variables")
	case len(m.Names) > maxVariables || len(m.stated) > maxConditions:
		r.Fail(o.At, "Shorten the problem.", "%s has a limit of %d variables and %d constraints, signs included", r.Method, maxVariables, maxConditions)
	}
	if slices.Contains(m.Names, source.Fold(m.name)) {
		m.name = "objective"
	}
	for _, d := range r.Declared {
		if d.Kind != problem.Free {
			r.Fail(d.At, "Remove the line: this method needs variables that move freely.", "%s cannot keep %s %s", r.Method, d.Variable, d.Kind)
		}
	}
	checkFormula(r, m.F, o.At)
	for i, c := range m.stated {
		if c.Op == expr.OpNotEqual {
			r.Fail(c.At, "Use <=, >= or =.", "%s cannot keep to !=", r.Method)
		}
		checkFormula(r, m.Conditions[i].G, c.At)
	}
	return m
}

func checkFormula(r *problem.Reader, e *expr.Expr, at source.Span) {
	if e.Size() > maxFormula {
		r.Fail(at, "Shorten it.", "this formula is over the limit of %d symbols", maxFormula)
	} else if e.Any(func(n *expr.Expr) bool { return !n.Op.IsComparison() && n.Constant() && !n.Value().Finite() }) {
		r.Fail(at, "Look for a division by 0, the root of a negative number, or normal(...).", "a part of this formula has no value")
	}
}

// refuseOpen is for the methods that may end on a boundary.
func (m *model) refuseOpen(r *problem.Reader) {
	if i := slices.IndexFunc(m.Conditions, algebra.Condition.Open); i >= 0 {
		r.Fail(m.stated[i].At, `Write <= or >=, or use "method: sumt".`, "%s may end on this boundary, which %s leaves out", r.Method, m.stated[i].Op)
	}
}

// refuseKinks is for the methods that need a gradient everywhere.
func (m *model) refuseKinks(r *problem.Reader) {
	refuse := func(e *expr.Expr, at source.Span) {
		if e.Any(func(n *expr.Expr) bool { return n.Op >= expr.OpAbs && !n.Constant() }) {
			r.Fail(at, `Split the problem into cases without abs, min, max or if, or use "method: separable".`, "%s needs a gradient everywhere, and this line has a kink", r.Method)
		}
	}
	refuse(m.F, m.at)
	for i, c := range m.Conditions {
		refuse(c.G, m.stated[i].At)
	}
}

// polytope reads constraints that must be linear, as a program without an objective. A variable without a sign is free.
func (m *model) polytope(r *problem.Reader) *lp.Program {
	m.refuseOpen(r)
	for i, c := range m.Conditions {
		if !m.linear(c.G) {
			r.Fail(m.stated[i].At, `Use "method: kkt" or "method: sumt".`, "%s needs linear constraints, and this one is curved", r.Method)
		}
	}
	p := lp.ReadWith(r, problem.Objective{Sense: m.Sense, Expr: expr.Int(0), At: m.at})
	for j := range p.Signs {
		if !slices.ContainsFunc(r.Signs, func(c problem.Constraint) bool { return c.Left.Name == p.Vars[j] }) {
			p.Signs[j] = lp.Free
		}
	}
	return p
}

func (m *model) linear(e *expr.Expr) bool { _, _, ok := e.Linear(m.Names); return ok }

// tag names condition i.
func (m *model) tag(i int) string {
	if i >= m.numbered {
		return m.stated[i].String()
	}
	name := m.stated[i].Name
	if name == "" || slices.ContainsFunc(m.stated[:i], func(c problem.Constraint) bool { return c.Name == name }) {
		return "(" + strconv.Itoa(i+1) + ")"
	}
	return name
}

// listed gives the numbered constraints with their tags.
func (m *model) listed() (lines []string) {
	for i, c := range m.stated[:m.numbered] {
		lines = append(lines, m.tag(i)+": "+c.String())
	}
	return lines
}

// slack is the room that condition i has left, which is negative where an inequality is broken.
func (m *model) slack(i int) *expr.Expr {
	if m.Conditions[i].Direction() < 0 {
		return difference(m.stated[i].Right, m.stated[i].Left)
	}
	return difference(m.stated[i].Left, m.stated[i].Right)
}

// excess is by how much condition i is broken. It is negative where an inequality has room.
func (m *model) excess(i int) *expr.Expr {
	if m.Conditions[i].Direction() > 0 {
		return difference(m.stated[i].Right, m.stated[i].Left)
	}
	return difference(m.stated[i].Left, m.stated[i].Right)
}

// difference is a - b without brackets round a sum.
func difference(a, b *expr.Expr) *expr.Expr {
	switch b.Op {
	case expr.OpAdd:
		return difference(a, b.Args[0]).Sub(b.Args[1])
	case expr.OpSub:
		return difference(a, b.Args[0]).Add(b.Args[1])
	case expr.OpNeg:
		return a.Add(b.Args[0])
	}
	if b.Op == expr.OpNum && b.Num.IsZero() {
		return a
	} else if a.Op == expr.OpNum && a.Num.IsZero() {
		return b.Neg()
	}
	return a.Sub(b)
}

// unused is the first of the stems that starts no variable's name.
func (m *model) unused(stems ...string) string {
	for i := 0; ; i++ {
		stem := stems[i%len(stems)] + strings.Repeat("q", i/len(stems))
		if !slices.ContainsFunc(m.Names, func(name string) bool { return strings.TrimRight(name, "0123456789") == stem }) {
			return stem
		}
	}
}

// bend is the curvature that makes a local optimum global.
func (m *model) bend() string { return algebra.Concave.Times(int(m.Sense)).String() }

func (m *model) convex(poll func()) bool {
	return step.Once(m.memo, "convex", func() bool { return m.Convex(poll) })
}

// best is the optimum by calculus, if the problem is small enough for that.
func (m *model) best(poll func()) (algebra.Optimum, bool) {
	if len(m.Conditions) > algebra.MaxConditions || len(m.Names) > 4 && !m.convex(poll) {
		return algebra.Optimum{}, false
	}
	return step.Once(m.memo, "best", func() algebra.Optimum { return m.Best(poll) }), true
}

func numbered(stem string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = stem + strconv.Itoa(i+1)
	}
	return names
}

func times(x number.Number, sign int) number.Number { return x.Mul(number.Int(sign)) }

// roughly prints a point to a few digits.
func roughly(x ...number.Number) string {
	texts := make([]string, len(x))
	for i, v := range x {
		if texts[i] = v.String(); v.Finite() && (!v.Exact() || len(texts[i]) > 9) {
			texts[i] = fmt.Sprintf("%.6g", v.Round(9).Float64())
		}
	}
	if len(x) == 1 {
		return texts[0]
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
