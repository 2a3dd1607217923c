package sheet

// Picture is a drawing in the problem's own coordinates, with y upwards.
type Picture struct {
	Title  string
	X, Y   Axis
	Bare   bool // a diagram: no axes or scales are drawn
	Shapes []Shape
}

// Axis is the visible range of one coordinate. Shapes may reach beyond it and are clipped.
type Axis struct {
	Label    string
	Min, Max float64
}

// Point is a place in a picture. Both coordinates are finite.
type Point struct {
	X, Y float64
}

// Shape is one element of a picture. Later shapes are drawn over earlier ones.
type Shape struct {
	Form   Form
	Role   Role
	Points []Point
	Label  string // shown beside a Dot or along a Line; the whole content of a Text
}

// Form is a shape's geometry.
type Form int

const (
	Line  Form = iota // through the points in order
	Arrow             // a line with a head at its last point
	Area              // the polygon through the points
	Dot               // a mark at each point
	Text              // the label, centred on the one point
)

// Role is what a shape stands for.
type Role int

const (
	Subject Role = iota // the function, constraint or network being studied
	Faint               // background: contours, earlier steps, arcs not taken
	Region              // what is feasible or still in play
	Helper              // a construction: tangent, chord, objective line
	Path                // the way taken so far
	Current             // where the method stands now
)
