package onevar

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/expr"
	"github.com/ortutor/ortutor/engine/internal/number"
	"github.com/ortutor/ortutor/engine/internal/plot"
	"github.com/ortutor/ortutor/engine/internal/problem"
	"github.com/ortutor/ortutor/engine/internal/source"
	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// curve is a function of one variable, and what is sought of it.
type curve struct {
	sense problem.Sense
	name  string // f
	x     string
	f     *step.Func
	at    source.Span
}

// readCurve reads "f(x) = ...", with min or max for an optimum, or else one equation.
func readCurve(r *problem.Reader) curve {
	var o problem.Objective
	if isEquation(r.Problem) {
		c := r.Constraints[0]
		o = problem.Objective{Expr: c.Left.Sub(c.Right).Simplify(), At: c.At}
	} else {
		o = r.Objective()
	}
	names := r.Variables()
	if len(names) != 1 {
		r.Fail(o.At, `Write a function of one variable, or use "method: gradient" for several.`,
			"%s takes one variable, and this problem has %d", r.Method, len(names))
		names = []string{"x"}
	}
	if len(r.Declared) > 0 && r.Declared[0].Kind != problem.Free {
		r.Fail(r.Declared[0].At, "Remove the line.", "%s cannot keep a variable %s", r.Method, r.Declared[0].Kind)
	}
	return curve{o.Sense, cmp.Or(o.Name, "f"), names[0], step.NewFunc(o.Expr, names[0]), o.At}
}

func isEquation(p *problem.Problem) bool {
	return len(p.Objectives) == 0 && len(p.Constraints) > 0 && p.Constraints[0].Op == expr.OpEqual
}

func conditions(r *problem.Reader) []problem.Constraint {
	if isEquation(r.Problem) {
		return r.Conditions()[1:]
	}
	return r.Conditions()
}

// readInterval reads "interval: a, b" or "a <= x <= b".
func readInterval(r *problem.Reader) (a, b number.Number) {
	a, b = number.None, number.None
	at := r.At("interval")
	for _, c := range conditions(r) {
		switch _, op, value, ok := c.Bound(); {
		case !ok || problem.Direction(op) == 0:
			r.Fail(c.At, `Give an interval instead, or use "method: kkt".`, "%s takes no constraint but an interval", r.Method)
		case problem.Direction(op) > 0:
			a, at = value, c.At
		default:
			b, at = value, c.At
		}
	}
	if r.Has("interval") || a.IsNone() || b.IsNone() {
		ends := r.Exactly("interval", 2)
		if !a.IsNone() && ends[0].Less(a) || !b.IsNone() && b.Less(ends[1]) {
			r.Fail(at, "Give the interval once.", "the interval reaches beyond this bound")
		}
		a, b, at = ends[0], ends[1], r.At("interval")
	}
	if !a.Less(b) {
		r.Fail(at, "Write the smaller end first.", "the interval is empty")
	}
	return a, b
}

// readOptimum is readCurve for a method that cannot find a root.
func readOptimum(r *problem.Reader) curve {
	c := readCurve(r)
	if c.sense == problem.Neither {
		r.Fail(c.at, `Put "min" or "max" before the function, or use "method: bisection" for a root.`, "%s finds a minimum or a maximum", r.Method)
		c.sense = problem.Min
	}
	return c
}

// primed is the name of the function whose root is sought, with more primes added: f, or f' for an optimum.
func (c curve) primed(more int) string {
	if c.sense != problem.Neither {
		more++
	}
	return c.name + strings.Repeat("'", more)
}

// heading names a column of function values, with the usual other names of its argument.
func heading(function string, working bool, args ...string) step.Column {
	c := step.Column{Name: function + "(" + args[0] + ")", Working: working, Aliases: make([]string, 0, 2*len(args))}
	for _, name := range slices.Compact([]string{function, "f" + strings.TrimLeftFunc(function, func(r rune) bool { return r != '\'' })}) {
		for _, arg := range args {
			c.Aliases = append(c.Aliases, name+"("+arg+")", name+arg)
		}
	}
	return c
}

var counter = step.Column{Name: "n", Aliases: []string{"k", "i", "iteration", "iter", "step", "no", "no.", "it", "itr", "iteration no", "s.no"}}

// formulas shows f, and asks for as many derivatives as are wanted. It returns f and them.
func (c curve) formulas(t *step.Tutor, derivatives int, why string) (*step.Grid, []*step.Func) {
	g := t.Grid(step.Layout{List: true, Role: step.Working})
	g.Line(c.name + "(" + c.x + ")").Say(c.f.String())
	fs := []*step.Func{c.f}
	for n := 1; n <= derivatives; n++ {
		name := c.name + strings.Repeat("'", n)
		label := name + "(" + c.x + ")"
		fs = append(fs, t.Differentiate(g.Line(label, name), func() step.Ask {
			return step.Ask{Stage: "Derivative", Prompt: "Differentiate, to find " + label + ".", Done: why}
		}, fs[n-1], c.x))
	}
	return g, fs
}

// found is the result for a root or an optimum at x.
func (c curve) found(x step.Term, message string) step.Result {
	r := step.Result{Status: sheet.Root, Message: message, Variables: []step.Named{{Name: c.x, Term: x}}}
	if c.sense != problem.Neither {
		r.Status = sheet.Optimal
		if value := c.f.At(x); value.On(step.Own).Finite() {
			r.Objective = step.Named{Name: c.name, Term: step.Custom("", func(tr step.Track) number.Number { return value.On(tr).Short() }, value)}
		}
	}
	return r
}

// sought is "root", "minimum" or "maximum".
func (c curve) sought() string {
	if c.sense == problem.Neither {
		return "root"
	}
	return c.sense.Optimum()
}

func floatOf(f *step.Func) func(float64) float64 { return floatOn(f, step.Own) }

func floatOn(f *step.Func, tr step.Track) func(float64) float64 {
	compiled := f.On(tr).Compile(f.Vars)
	return func(x float64) float64 { return compiled([]float64{x}) }
}

// graph draws f itself over a range that holds xs.
func (c curve) graph(margin float64, xs ...float64) *plot.Canvas {
	canvas, at := plot.New(fmt.Sprintf("%s(%s)", c.name, c.x), c.x, c.name), floatOf(c.f)
	plot.Fit(&canvas.X, margin, xs...)
	canvas.FitCurve(at)
	canvas.Curve(sheet.Subject, "", at)
	return canvas
}

// evaluate gives a cell the value of f at x. name is f's, and arg is x's.
func evaluate(c *step.Cell, f *step.Func, x step.Term, name, arg string) *step.Cell {
	return c.Is(f.At(x), name, "Put "+arg+" into "+name+" = "+f.String()+".").Slips(func() []step.Slip {
		return []step.Slip{degreesSlip(f, x)}
	})
}

func degreesSlip(f *step.Func, x step.Term) step.Slip {
	return step.Slip{Name: usesDegrees, Term: f.Map(inDegrees).At(x), Why: "the calculator is set to degrees. Calculus needs radians."}
}

// sample gives a cell the value at x of g, which is the function whose zero is sought.
func (c curve) sample(cell *step.Cell, g *step.Func, x *step.Cell) *step.Cell {
	return cell.Is(g.At(x), "value", "Put "+x.Heading()+" into "+c.primed(0)+".").Slips(func() []step.Slip {
		slips := []step.Slip{degreesSlip(g, x)}
		if c.sense != problem.Neither {
			slips = append(slips, step.Slip{Name: fForDerivative, Term: c.f.At(x), Why: "that is the function itself. An optimum is a zero of the derivative, so use " + c.primed(0) + "."})
		}
		return slips
	})
}

// canvas draws a function and the x axis over a range that holds xs.
func (c curve) canvas(name string, f *step.Func, margin float64, xs ...float64) *plot.Canvas {
	canvas, at := plot.New(fmt.Sprintf("%s(%s)", name, c.x), c.x, name), floatOf(f)
	plot.Fit(&canvas.X, margin, xs...)
	canvas.FitCurve(at, 0)
	canvas.Add(sheet.Line, sheet.Faint, "", plot.P(canvas.X.Min, 0), plot.P(canvas.X.Max, 0))
	canvas.Curve(sheet.Subject, "", at)
	return canvas
}

// usualFor reports whether a problem that names no method is a curve with the given key.
func usualFor(key string, asked string, p *problem.Problem) bool {
	return asked == "" && len(p.Variables()) == 1 && p.Has(key) && (p.Has("tolerance") || key == "start" ||
		len(p.Objectives) == 0 || p.Objectives[0].Sense == problem.Neither)
}

// polynomial prints whole coefficients, the highest power first, as a formula in x.
func polynomial(coefficients ...int) string {
	e := expr.Int(0)
	for i, c := range coefficients {
		e = e.Add(expr.Int(c).Mul(expr.Var("x").Pow(expr.Int(len(coefficients) - 1 - i))))
	}
	return e.Simplify().String()
}

// inDegrees is e as a calculator set to degrees works it out.
func inDegrees(e *expr.Expr) *expr.Expr {
	return e.Replace(func(n *expr.Expr) *expr.Expr {
		if n.Op == expr.OpSin || n.Op == expr.OpCos || n.Op == expr.OpTan {
			return expr.Apply(n.Op, inDegrees(n.Args[0]).Mul(expr.Must("pi/180")))
		}
		return nil
	})
}

// between is a <= x <= b, as two constraints.
func between(x string, a, b number.Number) []problem.Constraint {
	return []problem.Constraint{{Left: expr.Var(x), Op: expr.OpGreaterEq, Right: expr.Num(a)}, {Left: expr.Var(x), Op: expr.OpLessEq, Right: expr.Num(b)}}
}
