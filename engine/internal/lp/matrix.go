package lp

import (
	"slices"

	"github.com/ortutor/ortutor/engine/internal/number"
)

// matrix holds the numbers of a tableau that nobody is watching. It is immutable: a pivot shares the rows that it leaves alone.
type matrix struct {
	rows []row
	ms   [][]number.Number // the multiples of M, for the few rows that have any
}

func newMatrix(entries [][]number.Number) matrix {
	m := matrix{make([]row, len(entries)), make([][]number.Number, len(entries))}
	for i, xs := range entries {
		if slices.ContainsFunc(xs, number.Number.HasM) {
			xs, m.ms[i] = slices.Clone(xs), make([]number.Number, len(xs))
			for j, x := range xs {
				xs[j], m.ms[i][j] = x.Parts()
			}
		}
		m.rows[i] = newRow(xs)
	}
	return m
}

func (m matrix) multiple(i, j int) number.Number {
	if m.ms[i] == nil {
		return number.Zero
	}
	return m.ms[i][j]
}

func (m matrix) at(i, j int) number.Number { return number.WithM(m.rows[i].at(j), m.multiple(i, j)) }

func (m matrix) sign(i, j int) int {
	if m.ms[i] != nil && !m.ms[i][j].IsZero() {
		return m.ms[i][j].Sign()
	}
	return m.rows[i].sign(j)
}

// compare gives the sign of entry j less entry k of row i.
func (m matrix) compare(i, j, k int) int {
	if m.ms[i] != nil {
		return m.at(i, j).Cmp(m.at(i, k))
	}
	return m.rows[i].compare(j, k)
}

// compareRatios compares entry top over entry bottom in rows i and k. Both bottoms are positive.
func (m matrix) compareRatios(i, k, top, bottom int) int {
	if m.ms[i] != nil || m.ms[k] != nil {
		return m.at(i, top).Div(m.at(i, bottom)).Cmp(m.at(k, top).Div(m.at(k, bottom)))
	}
	return m.rows[i].compareRatio(m.rows[k], top, bottom)
}

func (m matrix) pivot(r, c int) matrix {
	next, p := matrix{slices.Clone(m.rows), slices.Clone(m.ms)}, m.rows[r].over(c)
	e := eliminator{pivot: p, column: c}
	for i, x := range m.rows {
		switch {
		case i == r:
			next.rows[i] = p
		case x.sign(c) != 0:
			next.rows[i] = e.clear(x)
		}
		if m.ms[i] == nil && m.ms[r] == nil {
			continue
		}
		next.ms[i] = make([]number.Number, p.width())
		for j := range next.ms[i] {
			if next.ms[i][j] = m.multiple(r, j).Div(m.at(r, c)); i != r {
				next.ms[i][j] = m.multiple(i, j).Sub(m.multiple(i, c).Mul(p.at(j))).Sub(x.at(c).Mul(next.ms[i][j]))
			}
		}
	}
	return next
}
