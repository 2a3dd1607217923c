package lp

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/ortutor/ortutor/engine/internal/number"
)

// row is a row of rationals as whole numbers with no common factor, the last of which is their positive denominator.
// A pivot then needs about one greatest common divisor for each row, and not one for each entry.
type row struct {
	small []int64 // while every number has at most smallBits bits
	large []big.Int
}

// smallBits leaves room for the difference of two small numbers.
const smallBits = 62

func newRow(xs []number.Number) row {
	large := make([]big.Int, len(xs)+1)
	common, factor := large[len(xs)].SetInt64(1), new(big.Int)
	rats := make([]*big.Rat, len(xs))
	for j, x := range xs {
		if x.Sign() == 0 {
			continue
		}
		if rats[j] = x.Rat(); !rats[j].IsInt() && factor.Rem(common, rats[j].Denom()).Sign() != 0 {
			common.Mul(common, factor.Quo(rats[j].Denom(), factor.GCD(nil, nil, common, rats[j].Denom())))
		}
	}
	for j, x := range rats {
		if x != nil {
			large[j].Mul(x.Num(), factor.Quo(common, x.Denom()))
		}
	}
	return narrowed(large)
}

// narrowed goes back to machine words if it can.
func narrowed(large []big.Int) row {
	for j := len(large) - 1; j >= 0; j-- {
		if large[j].BitLen() > smallBits {
			return row{large: large}
		}
	}
	small := make([]int64, len(large))
	for j := range large {
		small[j] = large[j].Int64()
	}
	return row{small: small}
}

func (x row) width() int { return len(x.small) + len(x.large) - 1 }

// whole is the j-th whole number, which must not be changed. It may be put in room.
func (x row) whole(j int, room *big.Int) *big.Int {
	if x.small != nil {
		return room.SetInt64(x.small[j])
	}
	return &x.large[j]
}

func (x row) at(j int) number.Number {
	switch {
	case x.sign(j) == 0:
		return number.Zero
	case x.small != nil:
		return number.Frac(x.small[j], x.small[x.width()])
	}
	return number.FromRat(new(big.Rat).SetFrac(&x.large[j], &x.large[x.width()]))
}

func (x row) sign(j int) int {
	if x.small != nil {
		return cmp.Compare(x.small[j], 0)
	}
	return x.large[j].Sign()
}

func (x row) compare(j, k int) int {
	if x.small != nil {
		return cmp.Compare(x.small[j], x.small[k])
	}
	return x.large[j].Cmp(&x.large[k])
}

func (x row) compareRatio(y row, top, bottom int) int {
	if x.sign(top) != y.sign(top) || x.sign(top) == 0 {
		return cmp.Compare(x.sign(top), y.sign(top))
	}
	if x.small != nil && y.small != nil {
		hi1, lo1 := bits.Mul64(size(x.small[top]), size(y.small[bottom]))
		hi2, lo2 := bits.Mul64(size(y.small[top]), size(x.small[bottom]))
		return x.sign(top) * cmp.Or(cmp.Compare(hi1, hi2), cmp.Compare(lo1, lo2))
	}
	var a, b, left, right big.Int
	return left.Mul(x.whole(top, &a), y.whole(bottom, &b)).Cmp(right.Mul(y.whole(top, &a), x.whole(bottom, &b)))
}

func size(a int64) uint64 { return uint64(max(a, -a)) }

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// over is the row divided by its entry in column c.
func (x row) over(c int) row {
	if x.small != nil {
		small := slices.Clone(x.small)
		small[x.width()] = small[c]
		for j := 0; x.sign(c) < 0 && j < len(small); j++ {
			small[j] = -small[j]
		}
		return row{small: lowestTerms(small)}
	}
	large := make([]big.Int, len(x.large))
	for j := range x.width() {
		if large[j].Set(&x.large[j]); x.sign(c) < 0 {
			large[j].Neg(&large[j])
		}
	}
	divideOut(large, new(big.Int).Set(large[x.width()].Set(&large[c])))
	return narrowed(large)
}

func lowestTerms(small []int64) []int64 {
	g := size(small[len(small)-1])
	for j := 0; j < len(small) && g > 1; j++ {
		if small[j] != 0 {
			g = gcd(size(small[j]), g)
		}
	}
	for j := 0; j < len(small) && g > 1; j++ {
		if small[j] != 0 {
			small[j] /= int64(g)
		}
	}
	return small
}

// divideOut divides the numbers by their common factor, of which g is a multiple. It changes g.
func divideOut(large []big.Int, g *big.Int) {
	var quotient, rest, lost big.Int
	for j := 0; j < len(large) && g.BitLen() > 1; j++ {
		if large[j].Sign() == 0 {
			continue
		}
		if quotient.QuoRem(&large[j], g, &rest); rest.Sign() != 0 {
			rest.GCD(nil, nil, g, &rest)
			lost.Quo(g, &rest)
			for k := range j {
				if large[k].Sign() != 0 {
					large[k].Set(quotient.Mul(&large[k], &lost))
				}
			}
			quotient.Quo(&large[j], g.Set(&rest))
		}
		large[j].Set(&quotient)
	}
}

// eliminator clears one column of other rows by a pivot row that has 1 there.
type eliminator struct {
	pivot  row
	column int
}

// clear gives a*x - b*pivot over a times x's denominator, where b/a is x's whole number in the column over the pivot row's.
func (e *eliminator) clear(x row) row {
	if x.small != nil && e.pivot.small != nil {
		if small := e.clearSmall(x.small); small != nil {
			return row{small: small}
		}
	}
	var a, b, g, room, left, right big.Int
	n := x.width()
	a.Set(e.pivot.whole(e.column, &room))
	b.Set(x.whole(e.column, &room))
	g.GCD(nil, nil, &a, &b)
	a.Quo(&a, &g)
	b.Quo(&b, &g)
	large := make([]big.Int, n+1)
	var words []big.Word
	for j := range large {
		inPivot := j < n && e.pivot.sign(j) != 0
		if !inPivot && x.sign(j) == 0 {
			continue
		}
		if left.Mul(&a, x.whole(j, &room)); inPivot {
			left.Sub(&left, right.Mul(&b, e.pivot.whole(j, &room)))
		}
		k := len(left.Bits())
		if len(words) < k {
			words = make([]big.Word, 32*k)
		}
		large[j].SetBits(words[:0:k]).Set(&left)
		words = words[k:]
	}
	divideOut(large, g.Set(x.whole(n, &room))) // a shares no factor with b*pivot, so any common factor is the old denominator's
	return narrowed(large)
}

// clearSmall is clear in machine words, or nil if they might overflow.
func (e *eliminator) clearSmall(x []int64) []int64 {
	p, n := e.pivot.small, len(x)-1
	g := int64(gcd(size(p[e.column]), size(x[e.column])))
	a, b := p[e.column]/g, x[e.column]/g
	var mostX, mostP uint64
	for j := range x {
		mostX, mostP = mostX|size(x[j]), mostP|size(p[j])
	}
	if bits.Len64(size(a))+bits.Len64(mostX) >= smallBits || bits.Len64(size(b))+bits.Len64(mostP) >= smallBits {
		return nil
	}
	small := make([]int64, n+1)
	for j := range n {
		small[j] = a*x[j] - b*p[j]
	}
	small[n] = a * x[n]
	return lowestTerms(small)
}
