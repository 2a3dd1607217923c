package sheet

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		min, max float64
		most     int
		want     []float64
	}{
		{0, 10, 6, []float64{0, 2, 4, 6, 8, 10}},
		{0, 10, 5, []float64{0, 5, 10}},
		{0.1, 0.4, 4, []float64{0.1, 0.2, 0.3, 0.4}},
		{-130, 260, 5, []float64{-100, 0, 100, 200}},
		{1, 1, 5, nil},
		{0, 1, 0, nil},
		{0, math.Inf(1), 5, nil},
		{math.NaN(), 1, 5, nil},
	} {
		if got := (Axis{Min: c.min, Max: c.max}).Ticks(c.most); !slices.Equal(got, c.want) {
			t.Errorf("%d ticks from %v to %v: got %v, want %v", c.most, c.min, c.max, got, c.want)
		}
	}
}

func TestTicksStayOnTheAxis(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		a := Axis{Min: r.NormFloat64() * math.Pow10(r.IntN(30)-15)}
		a.Max = a.Min + math.Pow10(r.IntN(30)-15)*(1+r.Float64())
		most, slack := 1+r.IntN(10), (a.Max-a.Min)*1e-6+math.Abs(a.Min)*1e-14
		ticks := a.Ticks(most)
		if len(ticks) > most || !slices.IsSorted(ticks) || len(ticks) > 0 && (ticks[0] < a.Min-slack || ticks[len(ticks)-1] > a.Max+slack) {
			t.Fatalf("%d ticks on %v: %v", most, a, ticks)
		}
	}
}

func TestClipped(t *testing.T) {
	for name, c := range map[string]struct {
		shape Shape
		want  []Shape
	}{
		"through":   {Shape{Line, Path, []Point{{-4, 2}, {12, 2}}, "a"}, []Shape{{Line, Path, []Point{{0, 2}, {4, 2}}, "a"}}},
		"outside":   {Shape{Line, Path, []Point{{-4, 2}, {2, 9}}, "a"}, nil},
		"on a side": {Shape{Line, Path, []Point{{0, 0}, {0, 4}}, ""}, []Shape{{Line, Path, []Point{{0, 0}, {0, 4}}, ""}}},
		"and back": {Shape{Arrow, Path, []Point{{0, 2}, {2, 6}, {4, 2}, {4, 1}}, "a"},
			[]Shape{{Line, Path, []Point{{0, 2}, {1, 4}}, ""}, {Arrow, Path, []Point{{3, 4}, {4, 2}, {4, 1}}, "a"}}},
		"dots": {Shape{Dot, Path, []Point{{1, 1}, {5, 1}, {4, 4}}, ""}, []Shape{{Dot, Path, []Point{{1, 1}, {4, 4}}, ""}}},
		"area": {Shape{Area, Region, []Point{{2, 1}, {6, 1}, {6, 3}, {2, 3}}, ""}, []Shape{{Area, Region, []Point{{2, 1}, {4, 1}, {4, 3}, {2, 3}}, ""}}},
	} {
		p := Picture{X: Axis{Max: 4}, Y: Axis{Max: 4}, Shapes: []Shape{c.shape}}
		if got := p.Clipped(); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
