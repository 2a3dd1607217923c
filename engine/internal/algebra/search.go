package algebra

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ortutor/ortutor/engine/internal/expr"
)

const (
	searchStarts = 96
	newtonSteps  = 120
	mostPoints   = 40   // more than a search reports
	horizon      = 1e12 // an iterate beyond it has run away
)

type function = func([]float64) float64

func compile(fs []*expr.Expr, names []string) []function {
	out := make([]function, len(fs))
	for i, f := range fs {
		out[i] = f.Compile(names)
	}
	return out
}

func evaluate(into []float64, fs []function, x []float64) (finite bool) {
	finite = true
	for i, f := range fs {
		into[i] = f(x)
		finite = finite && math.Abs(into[i]) < math.Inf(1)
	}
	return finite
}

// Scatter gives count points in n variables on scales from 1 to 1000, half of them positive.
// They are the same on every call.
func Scatter(n, count int) [][]float64 {
	random, points := rand.NewPCG(3, 5), make([][]float64, count)
	for i := range points {
		scale, shift := []float64{1, 3, 10, 3, 100, 1000}[i/2%6], float64(i%2)
		for range n {
			points[i] = append(points[i], scale*(float64(random.Uint64()>>11)/(1<<53)*(1+shift)-shift))
		}
	}
	return points
}

// newton solves a system from one start.
type newton struct {
	residuals, slopes []function
	f, trial          []float64
	jacobian          *mat.Dense
}

func (s System) newton() *newton {
	m := len(s.Equations)
	return &newton{
		residuals: compile(s.Equations, s.Names),
		slopes:    compile(slices.Concat(Jacobian(s.Equations, s.Names)...), s.Names),
		f:         make([]float64, m), trial: make([]float64, m),
		jacobian: mat.NewDense(m, len(s.Names), nil),
	}
}

// direction is Newton's step, or the shortest least-squares step where the Jacobian is singular.
func (n *newton) direction(x []float64) (step []float64, singular, ok bool) {
	if !evaluate(n.f, n.residuals, x) || !evaluate(n.jacobian.RawMatrix().Data, n.slopes, x) {
		return nil, false, false
	}
	var d mat.VecDense
	f := mat.NewVecDense(len(n.f), n.f)
	if len(n.f) == len(x) && d.SolveVec(n.jacobian, f) == nil {
		return d.RawVector().Data, false, true
	}
	var svd mat.SVD
	if !svd.Factorize(n.jacobian, mat.SVDThin) {
		return nil, false, false
	}
	rank := svd.Rank(1e-13)
	if rank == 0 {
		return make([]float64, len(x)), true, true
	}
	svd.SolveVecTo(&d, f, rank)
	return d.RawVector().Data, rank < len(x), true
}

// from iterates until the steps die away. A small residual alone is no root: exp(-x) has none.
func (n *newton) from(start []float64) (x []float64, singular, ok bool) {
	x, next := slices.Clone(start), make([]float64, len(start))
	for i := range newtonSteps {
		step, singular, ok := n.direction(x)
		size, residual := 1+floats.Norm(x, 2), floats.Norm(n.f, 2)
		if !ok || size > horizon {
			break
		}
		t := 1.0
		for ; t > 1e-4; t /= 2 {
			floats.AddScaledTo(next, x, -t, step)
			if evaluate(n.trial, n.residuals, next) && floats.Norm(n.trial, 2) < residual {
				break
			}
		}
		length, slope := floats.Norm(step, 2), mat.Norm(n.jacobian, 2)
		if length <= 1e-15*size || t <= 1e-4 {
			flat := slope < 1e-100 && i > 0 && size > 2 || slope == 0 && i == 0 // underflow, not a root
			return x, singular, length <= 1e-7*size && residual <= 1e-9*min(slope*size, 1e3*size) && !flat
		}
		x, next = next, x
	}
	return nil, false, false
}

func nearby(x, y []float64, tolerance float64) bool {
	return slices.EqualFunc(x, y, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(a)) })
}

func (s System) search(poll func()) (found Solutions) {
	n := s.newton()
	var seen [][]float64
	singulars := 0
	for _, start := range slices.Concat(s.Starts, Scatter(len(s.Names), searchStarts)) {
		poll()
		x, singular, ok := n.from(start)
		if !ok || slices.ContainsFunc(seen, func(y []float64) bool { return nearby(x, y, 1e-5) }) {
			continue
		}
		seen = append(seen, x)
		point := s.Recognise(x)
		if singular && !Exact(point) {
			if singulars++; singulars > 3 {
				found.Family = true
				continue
			}
		}
		if !slices.ContainsFunc(found.Points, func(p Vector) bool { return Compare(p, point) == 0 }) {
			found.Points = append(found.Points, point)
		}
	}
	slices.SortStableFunc(found.Points, func(p, q Vector) int {
		return int(math.Copysign(1, floats.Norm(Floats(p), 2)-floats.Norm(Floats(q), 2)))
	})
	found.Points = found.Points[:min(len(found.Points), mostPoints)]
	return found
}
