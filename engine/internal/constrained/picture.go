package constrained

import (
	"fmt"
	"math"
	"slices"

	"github.com/ortutor/ortutor/engine/internal/algebra"
	"github.com/ortutor/ortutor/engine/internal/expr"
	"github.com/ortutor/ortutor/engine/internal/lp"
	"github.com/ortutor/ortutor/engine/internal/plot"
	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// extent lists points that a window should hold: the optimum, and the region's furthest points each way.
func (w *work) extent() []algebra.Vector {
	points := slices.Clone(w.keep)
	if best, known := w.best(w.t.Poll); known && best.Outcome == algebra.Attained {
		points = append(points, best.X)
	}
	if len(w.Conditions) > algebra.MaxConditions {
		return points
	}
	for _, active := range w.ActiveSets() {
		for _, name := range w.Names {
			found, all := algebra.Program{Region: w.Region, F: expr.Var(name)}.Face(active, w.t.Poll)
			for _, c := range found[:min(len(found), 4)] {
				if !all.Family {
					points = append(points, c.X)
				}
			}
		}
	}
	return points
}

func fit(axis *sheet.Axis, points []algebra.Vector, j int) {
	values := []float64{0}
	for _, x := range points {
		values = append(values, x[j].Float64())
	}
	if slices.Min(values) == slices.Max(values) {
		values = append(values, -1, 3)
	}
	if plot.Fit(axis, 0.3, values...); slices.Min(values) == 0 {
		axis.Min /= 5
	}
}

// nonnegative tests whether every formula is at least 0 at a point.
func (m *model) nonnegative(formulas []*expr.Expr) func(x ...float64) bool {
	var compiled []func([]float64) float64
	for _, e := range formulas {
		compiled = append(compiled, e.Compile(m.Names))
	}
	return func(x ...float64) bool {
		return !slices.ContainsFunc(compiled, func(f func([]float64) float64) bool { return !(f(x) >= 0) })
	}
}

// backdrop is the objective and the region, which are the same at every step.
func (w *work) backdrop() sheet.Picture {
	points, f := w.extent(), w.F.Compile(w.Names)
	var slacks []*expr.Expr
	for i := range w.Conditions {
		slacks = append(slacks, w.slack(i))
	}
	inside := w.nonnegative(slacks)
	if len(w.Names) == 1 {
		c, curve := plot.New(w.name+", bold where it is feasible", w.Names[0], w.name), func(x float64) float64 { return f([]float64{x}) }
		fit(&c.X, points, 0)
		c.FitCurve(curve)
		c.Curve(sheet.Faint, "", curve)
		c.Curve(sheet.Subject, "", func(x float64) float64 {
			if !inside(x) {
				return math.NaN()
			}
			return curve(x)
		})
		return c.Picture
	}
	c := plot.New("Contours of "+w.name, w.Names[0], w.Names[1])
	fit(&c.X, points, 0)
	fit(&c.Y, points, 1)
	if w.numbered > 0 && !slices.ContainsFunc(w.Conditions, isEquation) {
		c.Region(sheet.Region, func(x, y float64) bool { return inside(x, y) })
	}
	c.Contours(plot.Plane(f), 6)
	for i := range w.numbered {
		c.Implicit(sheet.Subject, w.tag(i), plot.Plane(slacks[i].Compile(w.Names)))
	}
	return c.Picture
}

func isEquation(c algebra.Condition) bool { return c.Direction() == 0 }

// scene draws the backdrop, whatever more adds, and the path. It is nil for more than two variables.
func (w *work) scene(more func(*plot.Canvas)) *sheet.Picture {
	if len(w.Names) > 2 {
		return nil
	}
	c := &plot.Canvas{Picture: step.Once(w.model.memo, fmt.Sprint("backdrop", w.keep), w.backdrop)}
	if c.Shapes = slices.Clip(c.Shapes); more != nil {
		more(c)
	}
	var spots []sheet.Point
	for _, x := range w.path {
		spots = append(spots, w.spot(step.Values(x, step.Own)))
	}
	if last := len(spots) - 1; last >= 0 {
		if last > 0 {
			c.Add(sheet.Line, sheet.Path, "", spots...)
			c.Add(sheet.Dot, sheet.Path, "", spots[:last]...)
		}
		c.Add(sheet.Dot, sheet.Current, "", spots[last])
	}
	return c.Done()
}

func (w *work) picture() *sheet.Picture { return w.scene(nil) }

// trail draws the path of a run of tableaux, from the start if that is not nil.
func (w *work) trail(start algebra.Vector, position func(*lp.Tableau) algebra.Vector) func([]*lp.Tableau) *sheet.Picture {
	return func(tableaux []*lp.Tableau) *sheet.Picture {
		walk := work{model: w.model, t: w.t}
		if start != nil {
			walk.path = append(walk.path, step.Consts(start))
		}
		for _, t := range tableaux {
			walk.path = append(walk.path, step.Consts(position(t)))
		}
		return walk.picture()
	}
}

// touching draws the contour through x as well.
func (w *work) touching(x []step.Term) func() *sheet.Picture {
	return func() *sheet.Picture {
		return w.scene(func(c *plot.Canvas) {
			if value := w.value(x).On(step.Own); len(x) == 2 && value.Finite() {
				c.Contour(sheet.Helper, w.name+" = "+roughly(value), plot.Plane(w.F.Compile(w.Names)), value.Float64())
			}
			c.Add(sheet.Dot, sheet.Current, "", w.spot(step.Values(x, step.Own)))
		})
	}
}

func (w *work) spot(x algebra.Vector) sheet.Point {
	if len(x) == 1 {
		return plot.P(x[0].Float64(), w.At(x).Float64())
	}
	return lp.Spot(x)
}

// tradeOff draws positive terms and their sum against the first variable, with the others fixed as in x.
func (m *model) tradeOff(terms []*expr.Expr, x algebra.Vector) *sheet.Picture {
	at := algebra.Floats(x)
	along := func(e *expr.Expr) func(float64) float64 {
		f, moved := e.Compile(m.Names), slices.Clone(at)
		return func(first float64) float64 { moved[0] = first; return f(moved) }
	}
	c := plot.New("The terms as "+m.Names[0]+" alone changes", m.Names[0], "term")
	plot.Fit(&c.X, 0, 0, 2.7*at[0])
	plot.Fit(&c.Y, 0, 0, 1.8*along(sum(terms))(at[0]))
	for i, term := range terms {
		c.Curve(sheet.Helper, fmt.Sprint(i+1), along(term))
	}
	c.Curve(sheet.Subject, "sum", along(sum(terms)))
	return c.Done()
}
