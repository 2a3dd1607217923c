package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/ortutor/ortutor/engine/sheet"
)

// The size of a drawing and of its lettering, in points, with y downwards.
const (
	drawingWidth, drawingHeight = 400.0, 270.0
	letterHeight, letterWidth   = 10.0, 5.6
)

// drawing is a picture laid out on the page, in the few elements that SVG and TikZ both have.
type drawing struct {
	strokes []stroke
	labels  []label
	taken   []box // by dots and labels
	frame   box
}

// pen is a way of drawing. Roles differ in weight and dashes too, for the sake of a grey printer.
type pen struct {
	colour string // six hexadecimal digits
	weight float64
	dashed bool
}

var (
	axisPen = pen{"555555", 0.6, false}
	gridPen = pen{"E8E8E8", 0.4, false}
)

func penFor(role sheet.Role) pen {
	switch role {
	case sheet.Faint:
		return pen{"9A9A9A", 0.6, false}
	case sheet.Region:
		return pen{"2E8B57", 1, false}
	case sheet.Helper:
		return pen{"A86400", 0.9, true}
	case sheet.Path:
		return pen{"7A3E9D", 1.9, false}
	case sheet.Current:
		return pen{"C62828", 2.3, false}
	}
	return pen{"1F5FA8", 1.2, false}
}

// stroke is a line; a polygon filled at that opacity; or a disc of that radius at its one point.
type stroke struct {
	pen
	points          []sheet.Point
	opacity, radius float64
}

// label is text centred on a point.
type label struct {
	at           sheet.Point
	text, colour string
	backed       bool // it hides what is under it
}

type box struct{ left, top, right, bottom float64 }

func around(p sheet.Point, halfWidth, halfHeight float64) box {
	return box{p.X - halfWidth, p.Y - halfHeight, p.X + halfWidth, p.Y + halfHeight}
}

func (a box) overlap(b box) float64 {
	return max(0, min(a.right, b.right)-max(a.left, b.left)) * max(0, min(a.bottom, b.bottom)-max(a.top, b.top))
}

func halfWidth(text string) float64 { return float64(width(text)) * letterWidth / 2 }

func draw(p *sheet.Picture) *drawing {
	d := &drawing{frame: box{20, 14, drawingWidth - 20, drawingHeight - 14}}
	if !(p.X.Max > p.X.Min && p.Y.Max > p.Y.Min) || math.IsInf(p.X.Max-p.X.Min+p.Y.Max-p.Y.Min, 0) {
		return d
	}
	if !p.Bare {
		d.axes(p)
	}
	shapes := p.Clipped()
	for i, s := range shapes {
		shapes[i].Points = nil
		for _, point := range s.Points {
			shapes[i].Points = append(shapes[i].Points, d.onPage(p, point))
		}
		d.shape(shapes[i])
	}
	// The labels of dots have least room to move, so they choose first.
	for _, dots := range []bool{true, false} {
		for _, s := range shapes {
			if s.Label != "" && s.Form != sheet.Text && dots == (s.Form == sheet.Dot) {
				d.name(s, p.Bare)
			}
		}
	}
	return d
}

func (d *drawing) onPage(p *sheet.Picture, at sheet.Point) sheet.Point {
	f := d.frame
	return sheet.Point{X: f.left + (at.X-p.X.Min)/(p.X.Max-p.X.Min)*(f.right-f.left),
		Y: f.bottom - (at.Y-p.Y.Min)/(p.Y.Max-p.Y.Min)*(f.bottom-f.top)}
}

func (d *drawing) line(with pen, x1, y1, x2, y2 float64) {
	d.strokes = append(d.strokes, stroke{pen: with, points: []sheet.Point{{X: x1, Y: y1}, {X: x2, Y: y2}}})
}

func (d *drawing) write(at sheet.Point, text, colour string, backed bool) {
	if text != "" {
		d.labels = append(d.labels, label{at, text, colour, backed})
		d.taken = append(d.taken, around(at, halfWidth(text)+1, letterHeight/2+1))
	}
}

func tickText(x float64) string {
	if size := math.Abs(x); size != 0 && (size < 1e-5 || size >= 1e8) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

func widestTick(ticks []float64) float64 {
	widest := letterWidth
	for _, x := range ticks {
		widest = max(widest, 2*halfWidth(tickText(x)))
	}
	return widest
}

func (d *drawing) axes(p *sheet.Picture) {
	ys := p.Y.Ticks(7)
	d.frame = box{widestTick(ys) + 12, 22, drawingWidth - 20, drawingHeight - 32}
	f := d.frame
	xs := p.X.Ticks(min(9, int((f.right-f.left)/(widestTick(p.X.Ticks(9))+16))))
	rule := func(value float64) pen {
		if value == 0 {
			return axisPen
		}
		return gridPen
	}
	for _, x := range xs {
		at := d.onPage(p, sheet.Point{X: x}).X
		d.line(rule(x), at, f.top, at, f.bottom)
		d.write(sheet.Point{X: at, Y: f.bottom + 10}, tickText(x), axisPen.colour, false)
	}
	for _, y := range ys {
		at := d.onPage(p, sheet.Point{Y: y}).Y
		d.line(rule(y), f.left, at, f.right, at)
		d.write(sheet.Point{X: f.left - 5 - halfWidth(tickText(y)), Y: at}, tickText(y), axisPen.colour, false)
	}
	d.line(axisPen, f.left, f.top, f.left, f.bottom)
	d.line(axisPen, f.left, f.bottom, f.right, f.bottom)
	d.write(sheet.Point{X: (f.left + f.right) / 2, Y: f.bottom + 24}, p.X.Label, "000000", false)
	d.write(sheet.Point{X: max(f.left, halfWidth(p.Y.Label)+2), Y: f.top - 12}, p.Y.Label, "000000", false)
}

func (d *drawing) shape(s sheet.Shape) {
	with := penFor(s.Role)
	switch s.Form {
	case sheet.Text:
		d.write(s.Points[0], s.Label, ink(s.Role), true)
	case sheet.Dot:
		for _, p := range s.Points {
			d.strokes = append(d.strokes, stroke{pen: with, points: []sheet.Point{p}, radius: 1.5 + with.weight})
			d.taken = append(d.taken, around(p, 4, 4))
		}
	case sheet.Area:
		d.strokes = append(d.strokes, stroke{pen: with, points: s.Points, opacity: 0.18})
	default:
		d.strokes = append(d.strokes, stroke{pen: with, points: s.Points})
		if n := len(s.Points); s.Form == sheet.Arrow && n > 1 {
			d.head(with, s.Points[n-2], s.Points[n-1])
		}
	}
}

// ink is the colour of a role's lettering, which must stay readable where its lines are faint.
func ink(role sheet.Role) string {
	if role == sheet.Faint {
		return axisPen.colour
	}
	return penFor(role).colour
}

func (d *drawing) head(with pen, from, tip sheet.Point) {
	length := math.Hypot(tip.X-from.X, tip.Y-from.Y)
	if length == 0 {
		return
	}
	size := min(5+2*with.weight, length) / length
	dx, dy := (tip.X-from.X)*size, (tip.Y-from.Y)*size
	d.strokes = append(d.strokes, stroke{pen: with, opacity: 1, points: []sheet.Point{tip,
		{X: tip.X - dx + 0.4*dy, Y: tip.Y - dy - 0.4*dx}, {X: tip.X - dx - 0.4*dy, Y: tip.Y - dy + 0.4*dx}}})
}

// name puts a shape's label at the first of a few places that is on the page and free, or else at the freest.
// In a diagram it stands on its line, so that it is plain which line it is for.
func (d *drawing) name(s sheet.Shape, diagram bool) {
	w, h := halfWidth(s.Label), letterHeight/2
	beside := func(p sheet.Point, gap float64) []sheet.Point {
		x, y := w+gap, h+gap
		return []sheet.Point{{X: p.X + x, Y: p.Y - y}, {X: p.X - x, Y: p.Y - y}, {X: p.X + x, Y: p.Y + y}, {X: p.X - x, Y: p.Y + y}}
	}
	var places []sheet.Point
	switch s.Form {
	case sheet.Dot:
		places = append(beside(s.Points[0], 4), beside(s.Points[0], 12)...)
	case sheet.Area:
		var centre sheet.Point
		for _, p := range s.Points {
			centre.X, centre.Y = centre.X+p.X/float64(len(s.Points)), centre.Y+p.Y/float64(len(s.Points))
		}
		places = append([]sheet.Point{centre}, beside(centre, 2)...)
	default:
		for _, share := range []float64{0.3, 0.7, 0.2, 0.8, 0.4, 0.6, 0.1, 0.9} {
			if p := along(s.Points, share); diagram {
				places = append(places, p)
			} else {
				places = append(places, beside(p, 1)...)
			}
		}
	}
	crowding := func(p sheet.Point) float64 {
		b := around(p, w, h)
		sum := 4 * (4*w*h - b.overlap(box{0, 0, drawingWidth, drawingHeight}))
		for _, other := range d.taken {
			sum += b.overlap(other)
		}
		return math.Round(sum + d.crossings(b))
	}
	costs := make([]float64, len(places))
	for i, p := range places {
		costs[i] = crowding(p)
	}
	d.write(places[slices.Index(costs, slices.Min(costs))], s.Label, ink(s.Role), diagram)
}

// crossings counts the lines, other than the faint grid, that run through a box.
func (d *drawing) crossings(b box) (n float64) {
	window := sheet.Picture{X: sheet.Axis{Min: b.left, Max: b.right}, Y: sheet.Axis{Min: b.top, Max: b.bottom}}
	for _, s := range d.strokes {
		if s.pen != gridPen && s.opacity == 0 && s.radius == 0 {
			window.Shapes = append(window.Shapes, sheet.Shape{Form: sheet.Line, Points: s.points})
		}
	}
	return float64(len(window.Clipped()))
}

// along is the point at that share of a line's length.
func along(points []sheet.Point, share float64) sheet.Point {
	gap := func(i int) float64 { return math.Hypot(points[i].X-points[i-1].X, points[i].Y-points[i-1].Y) }
	left := 0.0
	for i := 1; i < len(points); i++ {
		left += share * gap(i)
	}
	for i := 1; i < len(points); i++ {
		if a, b, length := points[i-1], points[i], gap(i); left < length {
			return sheet.Point{X: a.X + (b.X-a.X)*left/length, Y: a.Y + (b.Y-a.Y)*left/length}
		}
		left -= gap(i)
	}
	return points[len(points)-1]
}
