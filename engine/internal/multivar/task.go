package multivar

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/algebra"
	"github.com/ortutor/ortutor/engine/internal/expr"
	"github.com/ortutor/ortutor/engine/internal/problem"
	"github.com/ortutor/ortutor/engine/internal/step"
)

const (
	maxVariables = 6
	maxEquations = 6
	maxFormula   = 600 // nodes
)

// task is a problem as these methods read it.
type task struct {
	algebra.Program
	name     string               // the objective's
	stated   []problem.Constraint // one for each condition
	numbered int                  // the conditions after these only give signs
	memo     *step.Memo
}

func readTask(r *problem.Reader, most int) *task {
	o := r.Objective()
	k := &task{name: cmp.Or(o.Name, "f"), stated: slices.Clone(r.Constraints), memo: &step.Memo{}}
	k.Names, k.F, k.Sense = r.Variables(), o.Expr, o.Sense
	switch n := len(k.Names); {
	case n == 0:
		r.Fail(o.At, `Write a function of a variable, such as "f(x) = x^2 - 3x".`, "this function has no variable")
	case n > most:
		r.Fail(o.At, `Use a search, such as "method: gradient" or "method: penalty".`, "%s has a limit of %d variables, and this problem has %d", r.Method, most, n)
	case r.Has("interval") && n > 1:
		r.Fail(r.At("interval"), `Bound each variable, as in "0 <= x1 <= 5".`, "an interval is for one variable")
	case r.Has("interval"):
		ends, x, at := r.Exactly("interval", 2), expr.Var(k.Names[0]), r.At("interval")
		if !ends[0].Less(ends[1]) {
			r.Fail(at, "Write the smaller end first.", "the interval is empty")
		}
		k.stated = append(k.stated, problem.Constraint{Left: x, Op: expr.OpGreaterEq, Right: expr.Num(ends[0]), At: at},
			problem.Constraint{Left: x, Op: expr.OpLessEq, Right: expr.Num(ends[1]), At: at})
	}
	for _, d := range r.Declared {
		if d.Kind != problem.Free {
			r.Fail(d.At, "Remove the line: calculus needs variables that move freely.", "%s cannot keep a variable %s", r.Method, d.Kind)
		}
	}
	k.numbered, k.stated = len(k.stated), append(k.stated, r.Signs...)
	k.readConditions(r)
	k.checkFormula(r, k.F, problem.Constraint{At: o.At})
	return k
}

func (k *task) readConditions(r *problem.Reader) {
	counts := map[bool]int{}
	for _, c := range k.stated {
		condition := algebra.ConditionOf(c)
		k.Conditions = append(k.Conditions, condition)
		counts[c.Op == expr.OpEqual]++
		switch {
		case c.Op == expr.OpNotEqual:
			r.Fail(c.At, "Use <=, >=, <, > or =.", "%s cannot keep to !=", r.Method)
		case counts[true] > maxEquations || counts[false] > algebra.MaxConditions:
			r.Fail(c.At, `Use "method: penalty".`, "%s has a limit of %d equations and %d inequalities, signs included", r.Method, maxEquations, algebra.MaxConditions)
		}
		k.checkFormula(r, condition.G, c)
	}
}

func (k *task) checkFormula(r *problem.Reader, e *expr.Expr, in problem.Constraint) {
	switch {
	case r.Err() != nil:
	case e.Size() > maxFormula || slices.ContainsFunc(slices.Concat(algebra.Hessian(e, k.Names)...), (*expr.Expr).Overgrown):
		r.Fail(in.At, `Shorten it, or use a search such as "method: golden".`, "this formula, or a derivative of it, is over the limit of length")
	case e.Any(func(n *expr.Expr) bool { return !n.Op.IsComparison() && n.Constant() && !n.Value().Finite() }):
		r.Fail(in.At, "Look for a division by 0, the root of a negative number, or normal(...).", "a part of this formula has no value")
	}
}

func kinked(e *expr.Expr) bool {
	return e.Any(func(n *expr.Expr) bool { return n.Op >= expr.OpAbs && !n.Constant() })
}

// refuseKinks is for the methods that take every candidate to have a gradient.
func (k *task) refuseKinks(r *problem.Reader) {
	const remedy = "Split the problem into cases without abs, min, max or if."
	if kinked(k.F) {
		r.Fail(r.Objective().At, remedy, "%s needs a gradient everywhere, and this function has a kink", r.Method)
	}
	for i, c := range k.Conditions {
		if kinked(c.G) {
			r.Fail(k.stated[i].At, remedy, "%s needs a gradient everywhere, and this constraint has a kink", r.Method)
		}
	}
}

// equations lists the conditions that are equations.
func (k *task) equations() (indices []int) {
	for i, c := range k.Conditions {
		if c.Direction() == 0 {
			indices = append(indices, i)
		}
	}
	return indices
}

// usual names the method for a nonlinear model that asks for no search.
func usual(asked string, p *problem.Problem) string {
	if asked != "" || len(p.Objectives) != 1 || p.Has("start") || p.Has("tolerance") || p.Has("grid") || p.Linear() && len(p.Constraints) > 0 {
		return ""
	}
	equation := slices.ContainsFunc(p.Constraints, func(c problem.Constraint) bool { return c.Op == expr.OpEqual })
	closed := p.Objectives[0].Sense != problem.Neither &&
		slices.ContainsFunc(p.Conditions(), func(c problem.Constraint) bool { return c.Op == expr.OpLessEq || c.Op == expr.OpGreaterEq })
	switch {
	case closed && (equation || len(p.Variables()) > 1):
		return "kkt"
	case equation:
		return "lagrange"
	}
	return "direct"
}

func claims(name string) func(string, *problem.Problem) bool {
	return func(asked string, p *problem.Problem) bool { return usual(asked, p) == name }
}

// work is one playing of a task.
type work struct {
	*task
	t      *step.Tutor
	f      *step.Func
	points []*point // those that the picture shows
	cone   *point   // where it shows the gradients, or nil
}

// script plays a task, and gives its result the picture.
func (k *task) script(play func(*work) step.Result) step.Script {
	return func(t *step.Tutor) step.Result {
		w := &work{task: k, t: t, f: step.NewFunc(k.F, k.Names...)}
		result := play(w)
		result.Picture = w.picture
		return result
	}
}

// ask puts a question with the picture beside it. fill gives the rest, when a board is wanted.
func (w *work) ask(stage string, fill func() step.Ask) func() step.Ask {
	return func() step.Ask {
		a := fill()
		a.Stage, a.Picture = stage, w.picture
		return a
	}
}

func (w *work) prompt(stage, prompt string, show ...*step.Grid) func() step.Ask {
	return w.ask(stage, func() step.Ask { return step.Ask{Prompt: prompt, Show: show} })
}

// tuple prints a point: a number, or several in brackets.
func (w *work) tuple(x algebra.Vector) string {
	texts := make([]string, len(x))
	for i, v := range x {
		texts[i] = w.t.Show(v)
	}
	if len(x) == 1 {
		return texts[0]
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

// place is a point with the names of its variables.
func (w *work) place(x algebra.Vector) string {
	if len(x) == 1 {
		return w.Names[0] + " = " + w.tuple(x)
	}
	return "(" + strings.Join(w.Names, ", ") + ") = " + w.tuple(x)
}

func (w *work) best() algebra.Optimum {
	return step.Once(w.task.memo, "best", func() algebra.Optimum { return w.Best(w.t.Poll) })
}
