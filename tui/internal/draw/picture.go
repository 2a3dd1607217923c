package draw

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

// canvas is a grid of braille cells, each of 2 by 4 dots.
type canvas struct {
	*Frame
	box     Box
	picture *sheet.Picture
	cells   []patch
}

type patch struct {
	dots   uint8
	role   sheet.Role
	fill   bool // only a region's shading is here
	shaded bool // it lies in a region
	taken  bool // by a marker or a label
}

// pen is how a role is drawn. Roles differ in pattern as well as in colour.
type pen struct {
	style         Style
	period, inked int // of every period dots along a line, the first inked are drawn
	line          string
	dot, asciiDot string
}

var pens = [...]pen{
	sheet.Subject: {Normal, 1, 1, "*", "○", "o"},
	sheet.Faint:   {Faint, 2, 1, ".", "∙", "."},
	sheet.Region:  {Region, 1, 1, ":", "•", "+"},
	sheet.Helper:  {Math, 5, 3, "~", "◇", "x"},
	sheet.Path:    {Accent, 1, 1, "#", "○", "O"},
	sheet.Current: {Bad, 1, 1, "#", "●", "@"},
}

// Picture draws a picture with its title, axes and scales.
func (f *Frame) Picture(box Box, p *sheet.Picture) {
	if box.W < 12 || box.H < 5 || !(p.X.Max > p.X.Min && p.Y.Max > p.Y.Min) {
		return
	}
	c := &canvas{Frame: f, picture: p, box: Box{box.X, box.Y + 1, box.W, box.H - 1}}
	title := box.X
	if !p.Bare {
		title = c.axes(box)
	}
	if text := f.Text(p.Title); Width(text) <= box.X+box.W-title {
		f.Put(max(title, c.box.X+(c.box.W-Width(text))/2), box.Y, text, Faint)
	}
	if c.box.W < 1 {
		return
	}
	c.cells = make([]patch, c.box.W*c.box.H)
	shapes := p.Clipped()
	for _, s := range shapes {
		switch s.Form {
		case sheet.Area:
			c.area(s)
		case sheet.Line, sheet.Arrow:
			c.line(s)
		}
	}
	c.flush()
	for _, heads := range []bool{true, false} {
		for _, s := range shapes {
			if heads == (s.Form == sheet.Arrow) {
				c.marker(s)
			}
		}
	}
	for _, form := range []sheet.Form{sheet.Dot, sheet.Arrow, sheet.Line} {
		for _, s := range slices.Backward(shapes) {
			if s.Form == form && s.Label != "" && !c.node(s) {
				c.label(s)
			}
		}
	}
}

func tick(x float64) string { return strconv.FormatFloat(x+0, 'g', 9, 64) }

// ticks gives about so many ticks, and two at least. Where all that is drawn stands on whole numbers, so do they.
func (c *canvas) ticks(axis sheet.Axis, most int, along func(sheet.Point) float64) []float64 {
	broken := func(x float64) bool { return x != math.Trunc(x) }
	ticks := axis.Ticks(most)
	for more := most + 1; len(ticks) < min(3, most) && more < 2*most+2; more++ {
		ticks = axis.Ticks(more)
	}
	whole := slices.DeleteFunc(slices.Clone(ticks), broken)
	if len(whole) < 2 || slices.ContainsFunc(c.picture.Shapes, func(s sheet.Shape) bool {
		return slices.ContainsFunc(s.Points, func(p sheet.Point) bool { return broken(along(p)) })
	}) {
		return ticks
	}
	return whole
}

// axes draws the scales round the canvas, which shrinks to make room, and returns where the title may start.
func (c *canvas) axes(box Box) int {
	p, margin := c.picture, 1
	ys := c.ticks(p.Y, max(2, min(6, (box.H-2)/2)), func(p sheet.Point) float64 { return p.Y })
	for _, y := range ys {
		margin = max(margin, len(tick(y)))
	}
	margin = min(margin, box.W/2)
	c.box = Box{box.X + margin + 1, box.Y + 1, box.W - margin - 1, box.H - 3}
	for y := range c.box.H {
		c.Put(c.box.X-1, c.box.Y+y, c.Or("│", "|"), Faint)
	}
	bottom := c.box.Y + c.box.H
	c.Put(c.box.X-1, bottom, c.Or("└", "+")+strings.Repeat(c.Or("─", "-"), c.box.W), Faint)
	for _, y := range ys {
		_, row := c.cell(sheet.Point{X: p.X.Min, Y: y})
		text := c.Cut(tick(y), margin)
		c.Put(c.box.X-1-Width(text), c.box.Y+row, text+c.Or("┤", "+"), Faint)
	}
	name := c.Cut(c.Text(p.X.Label), c.box.W/3)
	free, end := box.X, box.X+box.W
	nameAt := end - Width(name)
	xs := c.ticks(p.X, max(2, c.box.W/7), func(p sheet.Point) float64 { return p.X })
	for _, x := range xs {
		column, _ := c.cell(sheet.Point{X: x, Y: p.Y.Min})
		c.Put(c.box.X+column, bottom, c.Or("┬", "+"), Faint)
		if from := max(c.box.X+column-len(tick(x))/2, box.X); from >= free && from+len(tick(x)) <= end {
			if from+len(tick(x)) >= nameAt { // the name makes way for the last of a few numbers, if it can
				if len(xs) > 4 || from-2-Width(name) <= free {
					continue
				}
				nameAt = from - 2 - Width(name)
			}
			free = c.Put(from, bottom+1, tick(x), Faint) + 1
		}
	}
	c.Put(nameAt, bottom+1, name, Strong)
	name = c.Cut(c.Text(p.Y.Label), box.W/2)
	return c.Put(max(box.X, c.box.X-Width(name)), box.Y, name, Strong) + 2
}

// dot is a point's place in dots from the top left.
func (c *canvas) dot(p sheet.Point) (x, y float64) {
	across := func(v float64, a sheet.Axis) float64 { return max(0, min(1, (v-a.Min)/(a.Max-a.Min))) }
	return across(p.X, c.picture.X) * float64(2*c.box.W-1), (1 - across(p.Y, c.picture.Y)) * float64(4*c.box.H-1)
}

func (c *canvas) cell(p sheet.Point) (column, row int) {
	x, y := c.dot(p)
	return int(x+0.5) / 2, int(y+0.5) / 4
}

var brailleBits = [2][4]uint8{{1, 2, 4, 64}, {8, 16, 32, 128}}

func (c *canvas) ink(x, y int, role sheet.Role, fill bool) {
	if x < 0 || y < 0 || x >= 2*c.box.W || y >= 4*c.box.H {
		return
	}
	p := &c.cells[y>>2*c.box.W+x>>1]
	if p.role != role || p.fill != fill { // a cell has one colour
		p.shaded = p.shaded || fill
		if p.dots != 0 && !p.fill && (fill || role == sheet.Faint) {
			return
		}
		if p.fill || p.role == sheet.Faint {
			p.dots = 0 // a line clears the background
		}
		p.role, p.fill = role, fill
	}
	p.dots |= brailleBits[x&1][y&3]
}

func (c *canvas) line(s sheet.Shape) {
	pen, phase, lastX, lastY := pens[s.Role], 0, -1, -1
	if s.Form == sheet.Arrow && s.Role == sheet.Helper {
		pen.inked = pen.period // dashes that cross cannot be followed
	}
	heavy := s.Form == sheet.Arrow && s.Role == sheet.Path
	for i := 1; i < len(s.Points); i++ {
		x0, y0 := c.dot(s.Points[i-1])
		x1, y1 := c.dot(s.Points[i])
		steps, steep := math.Ceil(max(math.Abs(x1-x0), math.Abs(y1-y0), 1)), math.Abs(y1-y0) > math.Abs(x1-x0)
		dx, dy := (x1-x0)/steps, (y1-y0)/steps
		for k := 0.0; k <= steps; k++ {
			x, y := int(x0+dx*k+0.5), int(y0+dy*k+0.5)
			if x == lastX && y == lastY {
				continue
			}
			if phase < pen.inked {
				c.ink(x, y, s.Role, false)
			}
			if heavy && steep {
				c.ink(x+1, y, s.Role, false)
			} else if heavy {
				c.ink(x, y+1, s.Role, false)
			}
			if phase, lastX, lastY = phase+1, x, y; phase == pen.period {
				phase = 0
			}
		}
	}
}

// area shades a polygon with a sparse pattern, row of dots by row.
func (c *canvas) area(s sheet.Shape) {
	xs, ys := make([]float64, len(s.Points)), make([]float64, len(s.Points))
	for i, p := range s.Points {
		xs[i], ys[i] = c.dot(p)
	}
	if len(ys) < 3 {
		return
	}
	var crossings []float64
	for y := int(slices.Min(ys)) / 2 * 2; float64(y) <= slices.Max(ys); y += 2 {
		crossings = crossings[:0]
		for i := range xs {
			if j := (i + 1) % len(xs); (ys[i] <= float64(y)) != (ys[j] <= float64(y)) {
				crossings = append(crossings, xs[i]+(xs[j]-xs[i])*(float64(y)-ys[i])/(ys[j]-ys[i]))
			}
		}
		slices.Sort(crossings)
		for k := 1; k < len(crossings); k += 2 {
			for x := int(math.Ceil(crossings[k-1])); float64(x) <= crossings[k]; x++ {
				if (x+y/2)%2 == 0 {
					c.ink(x, y, s.Role, true)
				}
			}
		}
	}
}

func (c *canvas) flush() {
	for i, p := range c.cells {
		if p.dots == 0 {
			continue
		}
		g := glyph{0x2800 + rune(p.dots), pens[p.role].style}
		if p.shaded && p.role == sheet.Faint {
			g.style = Region // so that contours do not hide the region
		}
		if c.ASCII {
			g.r = rune(pens[p.role].line[0])
		}
		c.set(c.box.X+i%c.box.W, c.box.Y+i/c.box.W, g)
	}
}

func (c *canvas) write(column, row int, text string, style Style) {
	c.Put(c.box.X+column, c.box.Y+row, text, style)
	for x := column; x < min(column+Width(text), c.box.W); x++ {
		c.cells[row*c.box.W+x].taken = true
	}
}

// node reports whether a shape is a named point of a diagram, whose name stands in its place.
func (c *canvas) node(s sheet.Shape) bool {
	return c.picture.Bare && s.Form == sheet.Dot && s.Label != "" && len(s.Points) == 1
}

// marker draws a shape's dots, its arrow head or its text.
func (c *canvas) marker(s sheet.Shape) {
	pen, n := pens[s.Role], len(s.Points)
	if c.node(s) {
		ends := map[bool]string{false: "()", true: "[]"}[s.Role == sheet.Current]
		s.Form, s.Label = sheet.Text, ends[:1]+s.Label+ends[1:]
	}
	switch {
	case s.Form == sheet.Dot:
		for _, p := range s.Points {
			column, row := c.cell(p)
			c.write(column, row, c.Or(pen.dot, pen.asciiDot), pen.style)
		}
	case s.Form == sheet.Text && n > 0:
		column, row := c.cell(s.Points[0])
		text := c.Cut(c.Text(s.Label), c.box.W)
		c.write(max(0, min(column-Width(text)/2, c.box.W-Width(text))), row, text, map[bool]Style{true: Strong, false: pen.style}[pen.style == Normal])
	case s.Form == sheet.Arrow && n > 1 && s.Role != sheet.Faint:
		x0, y0 := c.dot(s.Points[n-2])
		x1, y1 := c.dot(s.Points[n-1])
		length := math.Hypot(x1-x0, y1-y0)
		if length < 4 {
			return
		}
		back := min(3, length/2) / length // short of the end, where a dot or a name may stand
		if c.picture.Bare {
			back = min(6/length, 0.5)
		}
		eighth := (int(math.Round(math.Atan2(y0-y1, x1-x0)/(math.Pi/4))) + 8) % 8
		c.write(int(x1-(x1-x0)*back+0.5)/2, int(y1-(y1-y0)*back+0.5)/4, string([]rune(c.Or("→↗↑↖←↙↓↘", ">>^<<<v>"))[eighth]), pen.style)
	}
}

// label puts a shape's label at the emptiest of a few places near it, and nowhere if all are taken.
func (c *canvas) label(s sheet.Shape) {
	text := c.Text(s.Label)
	width, least, bestX, bestY := Width(text), math.MaxInt, 0, 0
	try := func(x, y, penalty int) {
		if x < 0 || y < 0 || x+width > c.box.W || y >= c.box.H {
			return
		}
		for i, p := range c.cells[y*c.box.W+max(0, x-1) : y*c.box.W+min(c.box.W, x+width+1)] {
			inside := i >= min(x, 1) && i < min(x, 1)+width
			switch {
			case p.taken && inside:
				return
			case p.taken:
				penalty += 3
			case p.dots != 0 && !p.fill && p.role != sheet.Faint && inside:
				penalty += 4
			}
		}
		if penalty < least {
			least, bestX, bestY = penalty, x, y
		}
	}
	shares := []float64{0.5, 0.35, 0.65, 0.2, 0.8}
	if !c.picture.Bare {
		shares = []float64{0.15, 0.85, 0.3, 0.7, 0.5}
	}
	for k, share := range shares {
		at := s.Points[len(s.Points)-1]
		if s.Form != sheet.Dot && len(s.Points) > 1 {
			whole, part := math.Modf(share * float64(len(s.Points)-1))
			a, b := s.Points[int(whole)], s.Points[int(whole)+1]
			at = sheet.Point{X: a.X + (b.X-a.X)*part, Y: a.Y + (b.Y-a.Y)*part}
		}
		x, y := c.cell(at)
		if c.picture.Bare && s.Form != sheet.Dot {
			try(max(0, x-width/2), y, k-4*width)
			continue
		}
		for n, place := range [][2]int{{x + 1, y - 1}, {x + 2, y}, {x - width, y - 1}, {x - width - 1, y}, {x + 1, y + 1}, {x - width, y + 1}, {x - width/2, y - 1}} {
			try(place[0], place[1], k+n/2)
		}
	}
	if least < math.MaxInt {
		c.write(bestX, bestY, text, pens[s.Role].style)
		for _, x := range []int{bestX - 1, bestX + width} {
			if x < 0 || x >= c.box.W {
				continue
			}
			if p := c.cells[bestY*c.box.W+x]; !p.taken && (p.fill || p.role == sheet.Faint) {
				c.Put(c.box.X+x, c.box.Y+bestY, " ", Normal) // the background keeps its distance
			}
		}
	}
}
