package expr

import (
	"slices"

	"github.com/ortutor/ortutor/engine/internal/number"
)

// Simplify multiplies out, collects terms and writes e as a person would. It may widen the
// domain, as x/x becomes 1, but never changes a value.
func (e *Expr) Simplify() *Expr { return normalizer{expand: 4}.of(e).expr() }

// expr writes the terms out. Those that share a root, a function or a denominator are
// put together over it: 200(x - 5)/sqrt(...).
func (s terms) expr() *Expr {
	type group struct {
		shared term
		rest   terms
	}
	var groups []group
	index := map[string]int{}
	for _, t := range s.ordered() {
		shared, rest := term{coef: number.One}, term{coef: t.coef}
		for _, f := range t.factors {
			if f.key[0] == '~' {
				shared.factors = append(shared.factors, f)
			} else {
				rest.factors = append(rest.factors, f)
			}
		}
		i, ok := index[shared.key()]
		if !ok || len(shared.factors) == 0 {
			i, groups = len(groups), append(groups, group{shared: shared})
			index[shared.key()] = i
		}
		groups[i].rest = append(groups[i].rest, rest)
	}
	var sum *Expr
	for _, g := range groups {
		t := g.rest[0].times(g.shared)
		if len(g.rest) > 1 {
			t = g.rest.factored().times(g.shared)
		}
		switch negative := t.coef.Sign() < 0; {
		case sum == nil:
			sum = t.expr()
		case negative:
			t.coef = t.coef.Neg()
			sum = sum.Sub(t.expr())
		default:
			sum = sum.Add(t.expr())
		}
	}
	if sum == nil {
		return Int(0)
	}
	return sum
}

// factored takes out the first coefficient if it divides the others.
func (s terms) factored() term {
	common := s[0].coef
	if slices.ContainsFunc(s, func(t term) bool { return !t.coef.Div(common).IsInt() }) {
		common = number.One
	}
	inner := s.times(constant(number.One.Div(common)))
	return term{common, []factor{{inner.expr(), "w", number.One}}}
}

func (t term) degree() (sum number.Number) {
	for _, f := range t.factors {
		sum = sum.Add(f.power)
	}
	return sum
}

// ordered keeps the author's order, unless it jumbles the powers of a polynomial in one variable.
func (s terms) ordered() terms {
	variable := ""
	for _, t := range s {
		for _, f := range t.factors {
			if f.base.Op != OpVar || variable != "" && variable != f.key {
				return s
			}
			variable = f.key
		}
	}
	if slices.IsSortedFunc(s, func(a, b term) int { return a.degree().Cmp(b.degree()) }) {
		return s
	}
	return slices.SortedFunc(slices.Values(s), func(a, b term) int { return b.degree().Cmp(a.degree()) })
}

func (t term) expr() *Expr {
	var top, bottom []*Expr
	for _, f := range t.factors {
		if f.power.Sign() > 0 {
			top = append(top, raise(f.base, f.power))
		} else {
			bottom = append(bottom, raise(f.base, f.power.Neg()))
		}
	}
	coef := t.coef
	if len(bottom) > 0 && coef.Exact() && !coef.IsInt() && !prefersDecimal(coef) {
		d := number.FromRat(number.Zero.Rat().SetInt(coef.Rat().Denom()))
		coef, bottom = coef.Mul(d), slices.Insert(bottom, 0, Num(d))
	}
	switch {
	case len(top) == 0 || !coef.Abs().Equal(number.One):
		top = slices.Insert(top, 0, Num(coef))
	case coef.Sign() < 0:
		top[0] = top[0].Neg()
	}
	if len(bottom) == 0 {
		return product(top)
	}
	return product(top).Div(product(bottom))
}

func raise(base *Expr, power number.Number) *Expr {
	switch {
	case power.Equal(number.One):
		return base
	case power.Equal(number.Frac(1, 2)):
		return Apply(OpSqrt, base)
	}
	return base.Pow(Num(power))
}

func product(factors []*Expr) *Expr {
	e := factors[0]
	for _, f := range factors[1:] {
		e = e.Mul(f)
	}
	return e
}
