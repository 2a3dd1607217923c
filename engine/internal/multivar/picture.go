package multivar

import (
	"math"
	"slices"

	"github.com/ortutor/ortutor/engine/internal/algebra"
	"github.com/ortutor/ortutor/engine/internal/expr"
	"github.com/ortutor/ortutor/engine/internal/plot"
	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// landmarks is the points that the window should hold.
func (w *work) landmarks() (points []algebra.Vector) {
	if len(w.Names) == 1 {
		line := w.line()
		points = slices.Clone(shortlist(line.Stationary))
		for _, x := range line.Ends {
			points = append(points, algebra.Vector{x})
		}
		for _, l := range line.Limits[:min(len(line.Limits), mostLimits)] {
			points = append(points, algebra.Vector{l.At})
		}
		for _, bend := range shortlist(w.Zeros(w.F.Derivative(w.Names[0]).Derivative(w.Names[0]), w.t.Poll)) {
			if w.Holds(bend) {
				points = append(points, bend)
			}
		}
		return points
	}
	for _, active := range w.ActiveSets() {
		found, _ := w.Face(active, w.t.Poll)
		for _, c := range found[:min(len(found), mostFoundRows)] {
			points = append(points, c.X)
		}
	}
	// The furthest points of a curved boundary keep the whole of an ellipse in view.
	for i := range w.Conditions {
		for _, name := range w.Names {
			if _, _, flat := w.Conditions[i].G.Linear(w.Names); !flat {
				found, _ := algebra.Program{Region: w.Region, F: expr.Var(name)}.Face([]int{i}, w.t.Poll)
				for _, c := range found[:min(len(found), 2)] {
					points = append(points, c.X)
				}
			}
		}
	}
	return points
}

// backdrop is the function and the region, which are the same at every step.
func (w *work) backdrop() sheet.Picture {
	marks, f := w.landmarks(), w.F.Compile(w.Names)
	column := func(j int) (values []float64) {
		for _, x := range marks {
			values = append(values, x[j].Float64())
		}
		return values
	}
	if len(w.Names) == 1 {
		c, curve := plot.New(w.name+"("+w.Names[0]+")", w.Names[0], w.name), func(x float64) float64 { return f([]float64{x}) }
		xs := slices.DeleteFunc(column(0), func(x float64) bool { return math.IsInf(x, 0) })
		if len(xs) < 2 || slices.Min(xs) == slices.Max(xs) {
			centre := append(xs, 0)[0]
			xs = []float64{centre - 2, centre + 2}
		}
		box := w.Box()[0]
		if plot.Fit(&c.X, 0.25, xs...); box.High-box.Low < math.Inf(1) {
			plot.Fit(&c.X, 0.1, xs...)
		} else if box.Low == slices.Min(xs) {
			c.X.Max += slices.Max(xs) - box.Low
		}
		inside := func(x float64) float64 {
			if len(w.Conditions) > 0 && !w.allowed(algebra.Inexact([]float64{x})) {
				return math.NaN()
			}
			return curve(x)
		}
		var heights []float64
		for _, x := range xs {
			heights = append(heights, curve(x))
		}
		if c.FitCurve(inside, heights...); len(w.Conditions) > 0 {
			c.Curve(sheet.Faint, "", curve)
		}
		c.Curve(sheet.Subject, "", inside)
		return c.Picture
	}
	c := plot.New("Contours of "+w.name, w.Names[0], w.Names[1])
	xs, ys := append(column(0), 0), append(column(1), 0)
	if len(marks) < 2 {
		reach := max(1, slices.Max(xs)-slices.Min(xs), slices.Max(ys)-slices.Min(ys))
		xs, ys = append(xs, xs[0]-reach, xs[0]+reach), append(ys, ys[0]-reach, ys[0]+reach)
	}
	if wide, tall := slices.Max(xs)-slices.Min(xs), slices.Max(ys)-slices.Min(ys); wide == 0 || tall == 0 {
		xs, ys = append(xs, xs[0]-tall/2, xs[0]+tall/2), append(ys, ys[0]-wide/2, ys[0]+wide/2)
	}
	plot.Fit(&c.X, 0.35, xs...)
	plot.Fit(&c.Y, 0.35, ys...)
	w.drawRegion(c)
	c.Contours(plot.Plane(f), 6)
	for i, condition := range w.Conditions {
		if label := w.tag(i); i < w.numbered {
			c.Implicit(sheet.Subject, label, plot.Plane(condition.G.Compile(w.Names)))
		}
	}
	return c.Picture
}

func (w *work) drawRegion(c *plot.Canvas) {
	if len(w.Conditions) == 0 || len(w.equations()) > 0 {
		return
	}
	var gs []plot.Surface
	for _, condition := range w.Conditions {
		gs = append(gs, plot.Plane(condition.G.Compile(w.Names)))
	}
	c.Region(sheet.Region, func(x, y float64) bool {
		for i, g := range gs {
			if !(g(x, y)*float64(w.Conditions[i].Direction()) >= 0) {
				return false
			}
		}
		return true
	})
}

// canvas is the backdrop, ready to be drawn on, or nil for more than two variables.
func (w *work) canvas() *plot.Canvas {
	if len(w.Names) > 2 {
		return nil
	}
	c := &plot.Canvas{Picture: step.Once(w.task.memo, "backdrop", w.backdrop)}
	c.Shapes = slices.Clip(c.Shapes)
	return c
}

func (w *work) spot(x algebra.Vector) sheet.Point {
	if len(x) == 1 {
		return plot.P(x[0].Float64(), w.At(x).Float64())
	}
	return plot.P(x[0].Float64(), x[1].Float64())
}

func (w *work) picture() *sheet.Picture {
	c := w.canvas()
	if c == nil {
		return nil
	}
	for _, p := range w.points {
		role := sheet.Path
		if p == w.cone {
			role = sheet.Current
			w.drawCone(c, w.where(p, step.Own))
		}
		label := p.label
		if !p.row.Grid.Counted { // a case is named after its constraints, whose curves have labels too
			label = "case " + label
		}
		c.Add(sheet.Dot, role, label, w.spot(w.where(p, step.Own)))
	}
	return c.Done()
}

// drawCone draws the way in which the objective improves, and the outward normal of each constraint
// that holds at x as an equation. At a KKT point the first lies between the others.
func (w *work) drawCone(c *plot.Canvas, x algebra.Vector) {
	if len(x) != 2 || !algebra.Finite(x) {
		return
	}
	from := w.spot(x)
	arrow := func(role sheet.Role, name string, e *expr.Expr, sign int, length float64) {
		g := algebra.Floats(algebra.VectorAt(algebra.Gradient(e, w.Names), w.Names, x))
		k := float64(sign) * length / math.Hypot(g[0]/(c.X.Max-c.X.Min), g[1]/(c.Y.Max-c.Y.Min))
		c.Add(sheet.Arrow, role, map[int]string{-1: "-"}[sign]+"grad "+name, from, plot.P(from.X+k*g[0], from.Y+k*g[1]))
	}
	for i, condition := range w.Conditions {
		if outward := -condition.Direction(); algebra.Value(condition.G, w.Names, x).IsZero() {
			arrow(sheet.Helper, w.tag(i), condition.G, outward|1, 0.12)
		}
	}
	arrow(sheet.Current, w.name, w.F, int(w.Sense)|1, 0.2)
}
