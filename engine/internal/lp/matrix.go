package lp

import (
	"slices"

	"github.com/ortutor/ortutor/engine/internal/number"
)

// matrix holds the numbers of a tableau that nobody is watching. It is immutable: a pivot shares the rows that it leaves alone.
type matrix [][]number.Number

func newMatrix(rows [][]number.Number) matrix { return rows }

func (m matrix) at(i, j int) number.Number { return m[i][j] }

func (m matrix) sign(i, j int) int { return m[i][j].Sign() }

func (m matrix) pivot(r, c int) matrix {
	next := slices.Clone(m)
	next[r] = make([]number.Number, len(m[r]))
	var nonzero []int
	for j, x := range m[r] {
		if !x.IsZero() {
			next[r][j], nonzero = x.Div(m[r][c]), append(nonzero, j)
		}
	}
	for i, row := range m {
		if i == r || row[c].IsZero() {
			continue
		}
		next[i] = slices.Clone(row)
		for _, j := range nonzero {
			next[i][j] = row[j].Sub(row[c].Mul(next[r][j]))
		}
	}
	return next
}
