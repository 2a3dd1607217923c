package onevar

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ortutor/ortutor/engine/internal/number"
	"github.com/ortutor/ortutor/engine/internal/plot"
	"github.com/ortutor/ortutor/engine/internal/problem"
	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

const (
	addsStep      = "adds the step"
	invertedStep  = "f'/f"
	rootStep      = "f/f' for an optimum"
	usesDegrees   = "degrees"
	runawayLength = 1e12
)

// newton finds a zero of g by next = x - g(x)/g'(x), and stops at |g(next)| <= tolerance.
// g is f for a root and f' for an optimum, whose kind is checked at the end.
var newton = &step.Method{
	Name: "newton", Aliases: []string{"newton-raphson", "NR", "tangents"},
	Title: "Newton's method", Family: step.OneVariable, Lesson: "newton", Decimals: true,
	Keys:     append([]string{"start"}, step.LimitKeys...),
	Mistakes: []string{addsStep, invertedStep, rootStep, usesDegrees, step.EarlyRounding, step.StopsEarly},
	Example:  "f(x) = x^2 - 3\nstart: 2\ntolerance: 0.001\ndecimals: 4\n",
	Twists:   []string{"flat tangent", "wrong kind"},
	Claims:   func(asked string, p *problem.Problem) bool { return usualFor("start", asked, p) && !p.Has("interval") },
	Prepare: func(r *problem.Reader) step.Script {
		n := newtonRun{curve: readCurve(r), limits: step.ReadLimits(r)}
		if r.Has("start") || !r.Has("interval") {
			n.start = r.Number("start")
			refuseConstraints(r)
		} else {
			a, b := readInterval(r)
			n.start = a.Add(b).Div(number.Int(2))
			r.Note("No start is given, so the middle of the interval is used.")
		}
		return func(t *step.Tutor) step.Result {
			run := n
			result := run.play(t)
			result.Show, result.Picture = append([]*step.Grid{run.shown, run.table}, result.Show...), run.picture
			return result
		}
	},
	Generate: generateNewton,
}

type newtonRun struct {
	curve
	limits step.Limits
	start  number.Number

	t            *step.Tutor
	g, slope     *step.Func
	shown, table *step.Grid
}

// tangent is one row of the table.
type tangent struct{ x, g, slope, next, size *step.Cell }

func tangentOf(r *step.Row) tangent {
	return tangent{r.Cells[0], r.Cells[1], r.Cells[2], r.Cells[3], r.Cells[4]}
}

func (n *newtonRun) play(t *step.Tutor) step.Result {
	g, slope := n.primed(0), n.primed(1)
	derivatives := len(slope) - len(n.name)
	shown, fs := n.formulas(t, derivatives, "Each step follows the tangent of "+g+", whose slope is "+slope+".")
	n.t, n.shown, n.g, n.slope = t, shown, fs[derivatives-1], fs[derivatives]
	xs, nexts := []string{n.x, "x", "xn", "xk", "xi"}, []string{"next", "xn+1", "xk+1", "xi+1", "xnew", "x(n+1)", "x(k+1)", "newx", "nextx"}
	size := heading(g, true, nexts...)
	for i := range size.Aliases {
		size.Aliases[i] = "|" + size.Aliases[i] + "|"
	}
	size.Name = "|" + size.Name + "|"
	n.table = t.Grid(step.Layout{Corner: counter, Counted: true, Ignore: []string{"error"}, Columns: []step.Column{
		{Name: n.x, Aliases: xs}, heading(g, true, xs...), heading(slope, true, xs...), {Name: "next", Aliases: nexts, Working: true}, size}})

	from := step.Const(n.start)
	t.Visit(step.Reading{Name: n.x, Value: n.start})
	for i := 0; ; i++ {
		row := tangentOf(n.table.Add(strconv.Itoa(i)))
		row.x.Set(from)
		t.Fill(n.ask("Work out "+g+" and its slope at "+n.x+"."), n.value(row.g, n.g, row.x), n.value(row.slope, n.slope, row.x))
		if t.Decide(func(tr step.Track) bool { return row.slope.On(tr).IsZero() }) {
			if row.g.Value().IsZero() {
				return n.conclude(row.x)
			}
			return step.Fail("%s(%s) is 0, so the tangent is flat and never meets the axis. Try another start.", slope, row.x)
		}
		t.Fill(n.ask("Follow the tangent to the axis, and see how near to 0 "+g+" is there."), n.next(row),
			row.size.Is(step.F("abs(a)", n.g.At(row.next)), "size", "Put next into "+g+", and drop the sign."))
		t.Visit(step.Reading{Name: n.x, Value: row.next.Value()})
		if n.limits.Stop(t, n.ask(""), step.Test{Name: size.Name, Size: row.size}) {
			return n.conclude(row.next)
		}
		if end, over := n.strays(row); over {
			return end
		}
		from = row.next
	}
}

func (n *newtonRun) value(c *step.Cell, f *step.Func, x *step.Cell) *step.Cell {
	return c.Is(f.At(x), c.Heading(), "Put "+n.x+" into "+c.Heading()+" = "+f.String()+".").Slips(func() []step.Slip {
		return []step.Slip{{Name: usesDegrees, Term: f.Map(inDegrees).At(x), Why: "the calculator is set to degrees. Calculus needs radians."}}
	})
}

func (n *newtonRun) next(row tangent) *step.Cell {
	idea := fmt.Sprintf("The tangent meets the axis at %s - %s/%s.", n.x, row.g.Heading(), row.slope.Heading())
	return row.next.Is(step.F("a - b/c", row.x, row.g, row.slope), "next", idea).Slips(func() []step.Slip {
		slips := []step.Slip{
			{Name: addsStep, Term: step.F("a + b/c", row.x, row.g, row.slope), Why: "you added the step. Subtract it."},
			{Name: invertedStep, Term: step.F("a - c/b", row.x, row.g, row.slope), Why: "the fraction is upside down. The slope goes below."}}
		if n.sense != problem.Neither {
			slips = append(slips, step.Slip{Name: rootStep, Term: step.F("a - b/c", row.x, n.f.At(row.x), row.g),
				Why: "that step looks for a root of " + n.name + ". An optimum is a root of " + n.primed(0) + "."})
		}
		return slips
	})
}

func (n *newtonRun) ask(prompt string) func() step.Ask {
	return func() step.Ask {
		return step.Ask{Stage: "Iteration " + strconv.Itoa(len(n.table.Rows)-1), Prompt: prompt, Show: []*step.Grid{n.shown, n.table}, Picture: n.picture}
	}
}

// strays ends a run that repeats itself, runs away or has used up its iterations.
func (n *newtonRun) strays(row tangent) (step.Result, bool) {
	repeats := func(tr step.Track) bool {
		return slices.ContainsFunc(n.table.Down(0), func(x *step.Cell) bool { return x.On(tr).Equal(row.next.On(tr)) })
	}
	if n.t.Decide(repeats) {
		if row.x.Value().Equal(row.next.Value()) {
			return step.Fail("The point no longer moves at this precision, and the tolerance is not met. Use more decimals or a looser tolerance."), true
		}
		return step.Fail("%s has been visited before, so the iterations go round in a cycle. Try another start, or bisection.", row.next), true
	}
	if n.t.Decide(func(tr step.Track) bool {
		return row.next.On(tr).Abs().Float64() > runawayLength*(1+n.start.Abs().Float64())
	}) {
		return step.Fail("The iterations diverge. Try a start nearer to the %s, or bisection.", n.sought()), true
	}
	end := n.found(row.next, "")
	return end, n.limits.Spent(len(n.table.Rows), &end)
}

// conclude says what the last point is. A small |g| alone proves nothing, so it looks for a sign change beside it.
func (n *newtonRun) conclude(x *step.Cell) step.Result {
	g := n.primed(0)
	if n.sense == problem.Neither {
		if crossing(n.g, n.slope, x, step.Own) == 0 && !n.g.At(x).On(step.Own).IsZero() {
			return n.found(x, fmt.Sprintf("|%s(%s)| is within the tolerance, but %s does not change sign nearby: it may touch 0 there, or only come close.", g, x, g))
		}
		return n.found(x, fmt.Sprintf("|%s(%s)| is within the tolerance, and a root lies beside it.", g, x))
	}
	test := n.t.Grid(step.Layout{List: true, Role: step.Shown})
	bend := test.Line(fmt.Sprintf("%s(%s)", n.primed(1), x)).Is(n.slope.At(x), "bend", "Put the last point into "+n.primed(1)+".")
	ask := func(prompt string) func() step.Ask {
		return func() step.Ask {
			return step.Ask{Stage: "The kind of point", Prompt: prompt, Show: []*step.Grid{n.shown, n.table, test}, Picture: n.picture,
				Idea: "A curve that bends upwards has a minimum, and one that bends downwards a maximum.", Look: "Look at the sign of " + bend.String() + "."}
		}
	}
	n.t.Fill(ask("The slope is near 0. Work out how the curve bends there."), bend)
	var options []step.Option
	for i, label := range []string{"a maximum", "it cannot tell", "a minimum"} {
		options = append(options, step.Option{Label: label, Judge: func(tr step.Track) sheet.Judgement {
			if bend.On(tr).Sign() != i-1 {
				return step.Blocked("", "That is not what the sign of "+n.primed(1)+" says.")
			}
			return step.Rule(n.primed(1) + " is " + []string{"negative, which points to a maximum.", "0, so this test says nothing.", "positive, which points to a minimum."}[i])
		}})
	}
	n.t.Quiz(ask("What kind of point does that suggest?"), options...)
	var r step.Result
	switch kind := problem.Sense(-n.t.Which(func(tr step.Track) int { return crossing(n.g, n.slope, x, tr) })); kind {
	case n.sense:
		r = n.found(x, fmt.Sprintf("The slope changes sign beside %s, so a local %s lies there. Another start may find a better one.", x, n.sought()))
	case problem.Neither:
		r = step.Fail("The slope is near 0 at %s but does not change sign there, so it is not a %s. Try another start.", x, n.sought())
	default:
		r = step.Fail("The iterations found a %s at %s, not a %s: Newton's method goes to any stationary point. Try another start.", kind.Optimum(), x, n.sought())
	}
	r.Show = []*step.Grid{test}
	return r
}

// crossing is 1 if g rises through 0 within a few Newton steps of x, -1 if it falls, and 0 if it does neither.
func crossing(g, slope *step.Func, x step.Term, tr step.Track) int {
	at := x.On(tr)
	reach := step.F("abs(a/b)", g.At(x), slope.At(x)).On(tr)
	if !reach.Finite() || reach.IsZero() || !reach.Exact() && reach.Float64() < 1e-9 {
		reach = number.Frac(1, 1_000_000)
	}
	for range 5 {
		reach = reach.Add(reach)
		left, right := g.At(step.Const(at.Sub(reach))).On(tr).Sign(), g.At(step.Const(at.Add(reach))).On(tr).Sign()
		if left*right < 0 {
			return right
		}
	}
	return 0
}

// picture shows the last three tangents.
func (n *newtonRun) picture() *sheet.Picture {
	rows := n.table.Rows[max(0, len(n.table.Rows)-3):]
	var xs []float64
	for _, r := range rows {
		xs = append(xs, r.Cells[0].Float(), r.Cells[3].Float())
	}
	c, g := n.canvas(n.primed(0), n.g, 0.4, xs...), floatOf(n.g)
	for i, r := range rows {
		row, role := tangentOf(r), sheet.Faint
		if i == len(rows)-1 {
			role = sheet.Helper
			c.Add(sheet.Dot, sheet.Path, n.x, plot.P(row.x.Float(), g(row.x.Float())))
			c.Add(sheet.Dot, sheet.Current, "next", plot.P(row.next.Float(), 0))
		}
		c.Add(sheet.Line, role, "", plot.P(row.x.Float(), 0), plot.P(row.x.Float(), g(row.x.Float())))
		c.Add(sheet.Line, role, "", plot.P(row.x.Float(), g(row.x.Float())), plot.P(row.next.Float(), 0))
	}
	return c.Done()
}
