package expr

// Derivative returns de/dx, simplified. At a kink of abs, min, max or if it is one side's slope or undefined.
func (e *Expr) Derivative(x string) *Expr { return differentiator{x, true}.of(e).Simplify() }

// DerivativeWithoutChain is the known mistake: no inner derivative is multiplied in.
func (e *Expr) DerivativeWithoutChain(x string) *Expr {
	return differentiator{x, false}.of(e).Simplify()
}

type differentiator struct {
	x     string
	chain bool
}

func (d differentiator) of(e *Expr) *Expr {
	switch {
	case !e.Has(d.x):
		return Int(0)
	case e.Op == OpVar:
		return Int(1)
	}
	u, v := e.Args[0], e.Args[len(e.Args)-1]
	switch e.Op {
	case OpAdd, OpSub:
		return Apply(e.Op, d.of(u), d.of(v))
	case OpNeg:
		return d.of(u).Neg()
	case OpMul:
		return d.of(u).Mul(v).Add(u.Mul(d.of(v)))
	case OpDiv:
		if !v.Has(d.x) {
			return d.of(u).Div(v)
		}
		return d.of(u).Mul(v).Sub(u.Mul(d.of(v))).Mul(v.Pow(Int(-2)))
	case OpPow:
		if !v.Has(d.x) {
			return d.inner(v.Mul(u.Pow(v.Sub(Int(1)))), u)
		}
		if !u.Has(d.x) {
			return d.inner(e.Mul(Apply(OpLn, u)), v)
		}
		return e.Mul(d.of(v.Mul(Apply(OpLn, u))))
	case OpIf:
		return Apply(OpIf, u, d.of(e.Args[1]), d.of(v))
	case OpMin, OpMax:
		if len(e.Args) == 1 {
			return d.of(u)
		}
		rest, wins := Apply(e.Op, e.Args[1:]...), OpLessEq
		if e.Op == OpMax {
			wins = OpGreaterEq
		}
		return Apply(OpIf, Apply(wins, u, rest), d.of(u), d.of(rest))
	}
	return d.inner(outer(e, u), u)
}

func (d differentiator) inner(outer, u *Expr) *Expr {
	if !d.chain {
		return outer
	}
	return outer.Mul(d.of(u))
}

// outer is the derivative of the function e = f(u) with respect to u.
func outer(e, u *Expr) *Expr {
	switch e.Op {
	case OpSqrt:
		return Int(1).Div(Int(2).Mul(e))
	case OpCbrt:
		return Int(1).Div(Int(3).Mul(e.Pow(Int(2))))
	case OpExp:
		return e
	case OpLn:
		return Int(1).Div(u)
	case OpLog10:
		return Int(1).Div(u).Div(Apply(OpLn, Int(10)))
	case OpSin:
		return Apply(OpCos, u)
	case OpCos:
		return Apply(OpSin, u).Neg()
	case OpTan:
		return Apply(OpCos, u).Pow(Int(-2))
	case OpAbs:
		return u.Div(e)
	}
	return Int(0) // a comparison
}
