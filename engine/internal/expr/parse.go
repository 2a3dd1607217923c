package expr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ortutor/ortutor/engine/internal/number"
	"github.com/ortutor/ortutor/engine/internal/source"
)

const (
	maxDepth = 200    // brackets, signs and powers inside one another
	maxParts = 20_000 // numbers and names in one formula
)

// Parse reads a formula. The known variables settle what a run of letters means: with x and y
// known, xy is their product, and with e known it is not Euler's number.
func Parse(s source.Span, known ...string) (*Expr, error) {
	return parseAll(s, known, (*parser).sum)
}

// ParseComparison reads two formulas joined by one of < <= > >= = !=.
func ParseComparison(s source.Span, known ...string) (*Expr, error) {
	return parseAll(s, known, (*parser).comparison)
}

// Must parses a formula that is written in the program.
func Must(text string) *Expr {
	e, err := Parse(source.Typed(text))
	if err != nil {
		panic(err)
	}
	return e
}

func parseAll(s source.Span, known []string, rule func(*parser) *Expr) (*Expr, error) {
	s = s.Math()
	p := &parser{span: s, text: s.String(), known: known}
	e := rule(p)
	switch c := p.peek(); {
	case p.err != nil || c == 0:
	case c == ')' || c == ']':
		p.fail(p.at, "Remove it, or add the bracket that opens it.", "this bracket was never opened")
	default:
		p.unexpected()
	}
	if p.err != nil {
		return nil, p.err
	}
	return e, nil
}

// parser keeps its first error, and from then on sees the end of the text.
type parser struct {
	span         source.Span
	text         string
	known        []string
	at           int
	depth, parts int
	err          error
}

func (p *parser) fail(at int, remedy, cause string) *Expr {
	if p.err == nil {
		p.err = p.span.From(at).Errorf(remedy, "%s", cause)
	}
	p.at = len(p.text)
	return Int(0)
}

func (p *parser) unexpected() *Expr {
	r, _ := utf8.DecodeRuneInString(p.text[p.at:])
	switch {
	case unicode.IsDigit(r):
		return p.fail(p.at, "Put an operator or a relation before it, such as + or <=.", "this number stands straight after another term")
	case r == '|':
		return p.fail(p.at, "Write abs(x) for an absolute value.", `"|" cannot stand in a formula`)
	}
	return p.fail(p.at, "A formula is made of numbers, names, + - * / ^ and brackets.", `"`+string(r)+`" cannot stand here`)
}

func (p *parser) peek() rune {
	for p.at < len(p.text) && (p.text[p.at] == ' ' || p.text[p.at] == '\t') {
		p.at++
	}
	if p.at == len(p.text) {
		return 0
	}
	r, _ := utf8.DecodeRuneInString(p.text[p.at:])
	return r
}

func (p *parser) take(token string) bool {
	if p.peek(); !strings.HasPrefix(p.text[p.at:], token) {
		return false
	}
	p.at += len(token)
	return true
}

var relations = []struct {
	text string
	op   Op
}{
	{"<=", OpLessEq}, {"=<", OpLessEq}, {">=", OpGreaterEq}, {"=>", OpGreaterEq}, {"==", OpEqual},
	{"!=", OpNotEqual}, {"<>", OpNotEqual}, {"<", OpLess}, {">", OpGreater}, {"=", OpEqual},
}

// Relation returns the comparison that text starts with and its length, which is 0 if there is none.
func Relation(text string) (Op, int) {
	if text != "" && strings.IndexByte("<=>!", text[0]) >= 0 {
		for _, r := range relations {
			if strings.HasPrefix(text, r.text) {
				return r.op, len(r.text)
			}
		}
	}
	return 0, 0
}

func (p *parser) comparison() *Expr {
	left := p.sum()
	p.peek()
	op, n := Relation(p.text[p.at:])
	if n == 0 {
		return p.fail(p.at, "Compare two values, as in d > 0.", "a comparison is needed here")
	}
	p.at += n
	return Apply(op, left, p.sum())
}

func (p *parser) sum() *Expr {
	e := p.product()
	for {
		switch {
		case p.take("+"):
			e = e.Add(p.product())
		case p.take("-"):
			e = e.Sub(p.product())
		default:
			return e
		}
	}
}

func (p *parser) product() *Expr {
	e := p.signed()
	for {
		switch c := p.peek(); {
		case p.take("*"):
			e = e.Mul(p.signed())
		case p.take("/"):
			at := p.at
			e = e.Div(p.signed())
			if by := e.Args[1]; by.Op == OpNum && by.Num.IsZero() {
				return p.fail(at, "Check the denominator.", "this divides by zero")
			}
		case c == '(' || c == '[' || unicode.IsLetter(c):
			e = e.Mul(p.signed())
		default:
			return e
		}
	}
}

func (p *parser) signed() *Expr {
	p.depth++
	defer func() { p.depth-- }()
	switch p.parts++; {
	case p.depth > maxDepth:
		return p.fail(p.at, "Write the formula with fewer brackets.", "this is nested deeper than the limit of 200 levels")
	case p.parts > maxParts:
		return p.fail(p.at, "Shorten the formula.", "this formula is over the limit of 20,000 terms")
	case p.take("-"):
		return p.signed().Neg()
	case p.take("+"):
		return p.signed()
	}
	from := p.at
	e := p.atom()
	if !p.take("^") && !p.take("**") {
		return e
	}
	e = e.Pow(p.signed())
	if p.err == nil && e.Constant() && !e.Value().Defined() {
		return p.fail(from, "Use a smaller exponent, and no even root of a negative number.", "this power has no value, or is over the limit on the size of numbers")
	}
	return e
}

func (p *parser) atom() *Expr {
	c := p.peek()
	from := p.at
	switch {
	case c == 0:
		return p.fail(p.at, "Finish the formula.", "a number or a name is missing here")
	case c == '(' || c == '[':
		p.at++
		e := p.sum()
		p.close(from)
		return e
	case unicode.IsLetter(c):
		return p.named()
	}
	x, _, n, err := number.Scan(p.text[from:])
	if err != nil {
		return p.fail(from, "Scale the problem's units down.", err.Error())
	}
	if n == 0 {
		return p.unexpected()
	}
	if p.at += n; p.take("%") {
		return Num(x.Div(number.Int(100)))
	}
	return &Expr{Op: OpNum, Num: x, Name: p.text[from : from+n]}
}

func (p *parser) close(open int) {
	switch closer := map[byte]string{'(': ")", '[': "]"}[p.text[open]]; {
	case p.take(closer):
	case p.peek() == 0 || p.peek() == ')' || p.peek() == ']':
		p.fail(open, `Add the "`+closer+`" that closes it.`, "this bracket is never closed")
	default:
		p.unexpected()
	}
}
