package sheet

import (
	"math"
	"slices"
	"strconv"
)

// Ticks gives up to most round values on the axis, in rising order. They are the multiples of
// 1, 2 or 5 times a power of ten, and each is the float64 nearest to its short decimal.
func (a Axis) Ticks(most int) []float64 {
	span := a.Max - a.Min
	if most < 1 || !(span > 1e-300) || math.IsInf(span, 0) {
		return nil
	}
	const slack = 1e-9
	// Ticks closer than this could not be told apart in a float64.
	finest := 1e-14 * max(math.Abs(a.Min), math.Abs(a.Max))
	for power := int(math.Floor(math.Log10(max(span/float64(most+1), finest)))); ; power++ {
		for _, lead := range []float64{1, 2, 5} {
			gap := lead * math.Pow10(power)
			first, last := math.Ceil(a.Min/gap-slack), math.Floor(a.Max/gap+slack)
			if last-first >= float64(most) {
				continue
			}
			var ticks []float64
			for k := int64(first); k <= int64(last); k++ {
				if x, err := strconv.ParseFloat(strconv.FormatInt(k*int64(lead), 10)+"e"+strconv.Itoa(power), 64); err == nil {
					ticks = append(ticks, x)
				}
			}
			return slices.Compact(ticks)
		}
	}
}

// Clipped gives the shapes cut to the ranges of the axes, in the same order. A line that leaves and comes
// back is several lines, of which the one with most points has the label; an arrow that loses its head is a line.
func (p Picture) Clipped() []Shape {
	edges := []edge{{false, 1, p.X.Min, p.X.slack()}, {false, -1, p.X.Max, p.X.slack()},
		{true, 1, p.Y.Min, p.Y.slack()}, {true, -1, p.Y.Max, p.Y.slack()}}
	shapes := make([]Shape, 0, len(p.Shapes))
	for _, s := range p.Shapes {
		if len(s.Points) > 0 && !slices.ContainsFunc(edges, func(e edge) bool { return e.cuts(s.Points) }) {
			shapes = append(shapes, s)
			continue
		}
		pieces := [][]Point{s.Points}
		for _, e := range edges {
			var kept [][]Point
			for _, piece := range pieces {
				kept = append(kept, e.cut(s.Form, piece)...)
			}
			pieces = kept
		}
		labelled := 0
		for i, piece := range pieces {
			if len(piece) > len(pieces[labelled]) {
				labelled = i
			}
		}
		for i, piece := range pieces {
			part := Shape{Form: s.Form, Role: s.Role, Points: piece}
			if i == labelled {
				part.Label = s.Label
			}
			if s.Form == Arrow && piece[len(piece)-1] != s.Points[len(s.Points)-1] {
				part.Form = Line
			}
			shapes = append(shapes, part)
		}
	}
	if len(shapes) == 0 {
		return nil
	}
	return shapes
}

// slack keeps a point that only rounding puts outside.
func (a Axis) slack() float64 { return (a.Max - a.Min) * 1e-9 }

// edge is a side of a picture: inside it, sign*(coordinate - at) >= 0.
type edge struct {
	level           bool // it bounds y
	sign, at, slack float64
}

func (e edge) depth(p Point) float64 {
	if e.level {
		return e.sign * (p.Y - e.at)
	}
	return e.sign * (p.X - e.at)
}

func (e edge) holds(p Point) bool { return e.depth(p) >= -e.slack }

func (e edge) cuts(points []Point) bool {
	return slices.ContainsFunc(points, func(p Point) bool { return !e.holds(p) })
}

// crossing works from the end that is inside, since the other may be huge.
func (e edge) crossing(in, out Point) Point {
	t := max(0, e.depth(in)/(e.depth(in)-e.depth(out)))
	if e.level {
		return Point{in.X + t*(out.X-in.X), e.at}
	}
	return Point{e.at, in.Y + t*(out.Y-in.Y)}
}

// cut gives the pieces of a shape that are inside the edge.
func (e edge) cut(form Form, points []Point) (pieces [][]Point) {
	var piece []Point
	for i, p := range points {
		before := points[(i+len(points)-1)%len(points)]
		joined := form == Area || i > 0 && (form == Line || form == Arrow)
		switch {
		case !joined || e.holds(p) == e.holds(before):
		case e.holds(p):
			piece = append(piece, e.crossing(p, before))
		case form == Area:
			piece = append(piece, e.crossing(before, p))
		default:
			pieces, piece = append(pieces, append(piece, e.crossing(before, p))), nil
		}
		if e.holds(p) {
			piece = append(piece, p)
		}
	}
	if len(piece) > 0 {
		pieces = append(pieces, piece)
	}
	return pieces
}
