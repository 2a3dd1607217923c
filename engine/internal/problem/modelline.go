package problem

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/expr"
	"github.com/ortutor/ortutor/engine/internal/source"
)

type modelLine struct{ name, text source.Span }

var (
	senseWord = regexp.MustCompile(`(?i)^(max|min)(?:imi[sz]e|imum)?(?:\.?\s*:\s*|\.?\s+|$)`)
	linkWord  = regexp.MustCompile(`(?i)^(?:(?:subject\s+to|such\s+that|s\.\s?t\.?|s/t|st|and)(?:\s*:\s*|\s+|$)|(?:constraints|end)\s*:?$)`)
	kindWord  = regexp.MustCompile(`(?i)(?:,?\s+(?:and|are|is)|,)?\s+(free|unrestricted(?: in sign)?|urs|integers?|int|binary|bin)$`)
	namedBy   = regexp.MustCompile(`^(\pL[\pL\pM\d_]*)\s*(?:\(([\pL\pM\d_,;\s]+)\))?\s*=\s*`)
)

func opensModel(line source.Span) bool {
	return senseWord.MatchString(line.String()) || linkWord.MatchString(line.String())
}

// relations finds the relations that stand outside brackets, and the sides between them.
func relations(s source.Span) (sides []source.Span, ops []expr.Op) {
	text, from, depth := s.String(), 0, 0
	for i := 0; i < len(text); i++ {
		switch op, n := expr.Relation(text[i:]); {
		case text[i] == '(' || text[i] == '[':
			depth++
		case text[i] == ')' || text[i] == ']':
			depth--
		case n > 0 && depth <= 0:
			sides, ops = append(sides, s.Slice(from, i).Trim()), append(ops, op)
			from, i = i+n, i+n-1
		}
	}
	return append(sides, s.From(from).Trim()), ops
}

func hasRelation(s source.Span) bool {
	return strings.ContainsAny(s.Math().String(), "<=>")
}

// ParseModel reads model lines that were typed on their own, over the given variables.
func ParseModel(line source.Span, known []string) (*Model, error) {
	m := &modelReader{known: known}
	return &m.Model, m.line(modelLine{text: line})
}

type modelReader struct {
	Model
	known []string
}

func (p *Problem) readModel(lines []modelLine) error {
	read := func(known []string) error {
		m := &modelReader{known: known}
		for _, line := range lines {
			if err := m.line(line); err != nil {
				return err
			}
		}
		p.Model = m.Model
		return nil
	}
	if err := read(nil); err != nil {
		return err
	}
	names := p.Variables()
	if plain := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return p.isProduct(name, names) }); len(plain) < len(names) {
		if err := read(plain); err != nil {
			return err
		}
		names = plain
	}
	for _, d := range p.Declared {
		if !slices.Contains(names, d.Variable) {
			return d.At.Errorf(fmt.Sprintf("Did you mean %q?", source.Nearest(d.Variable, names)), "%q is not a variable of the problem", d.Variable)
		}
	}
	return nil
}

// isProduct reports whether a name such as xy is made of other variables and never stands alone.
func (p *Problem) isProduct(name string, names []string) bool {
	letters := strings.Split(name, "")
	if len(letters) < 2 || len(letters) > 4 || slices.ContainsFunc(letters, func(l string) bool { return !slices.Contains(names, l) }) {
		return false
	}
	if slices.ContainsFunc(p.Signs, func(c Constraint) bool { return c.Left.Name == name }) {
		return false
	}
	p.Note(fmt.Sprintf("%s is read as the product %s.", name, strings.Join(letters, "*")))
	return true
}

func (m *modelReader) line(line modelLine) error {
	s := line.text.Math().Trim()
	s = s.Slice(0, len(strings.TrimRight(s.String(), ",; ")))
	s = s.From(len(linkWord.FindString(s.String())))
	if s.Empty() {
		return nil
	}
	if word := senseWord.FindStringSubmatch(s.String()); word != nil {
		sense := Max
		if strings.EqualFold(word[1], "min") {
			sense = Min
		}
		return m.objective(sense, s.From(len(word[0])), s)
	}
	if name := namedBy.FindStringSubmatch(s.String()); name != nil && len(m.Objectives) == 0 && line.name.Empty() {
		listed := name[2] != "" && !strings.ContainsAny(name[2][:1], "0123456789")
		if listed || strings.EqualFold(name[1], "f") {
			return m.objective(Neither, s, s)
		}
	}
	if at := kindWord.FindStringSubmatchIndex(s.String()); at != nil {
		return m.declare(s.Slice(0, at[0]), s.Slice(at[2], at[3]))
	}
	return m.constraints(line.name.String(), s)
}

func (m *modelReader) objective(sense Sense, s, at source.Span) (err error) {
	o := Objective{Sense: sense, At: at}
	if name := namedBy.FindStringSubmatch(s.String()); name != nil {
		o.Name, s = name[1], s.From(len(name[0]))
		for _, arg := range strings.FieldsFunc(name[2], func(r rune) bool { return strings.ContainsRune(",; \t", r) }) {
			variable, n := expr.ScanName(arg)
			if n < len(arg) || slices.Contains(o.Args, variable) {
				return at.Errorf("List each variable once, as in f(x1, x2).", "%q cannot be one of the function's variables", arg)
			}
			o.Args = append(o.Args, variable)
		}
		m.known = append(m.known, o.Args...)
	}
	if o.Expr, err = expr.Parse(s, m.known...); err != nil {
		return err
	}
	m.Objectives = append(m.Objectives, o)
	return nil
}

// declare reads "x1, x2 integer", and also "x1, x2 >= 0 and integer".
func (m *modelReader) declare(list, word source.Span) error {
	kind := map[byte]Kind{'f': Free, 'u': Free, 'i': Integer, 'b': Binary}[word.String()[0]|0x20]
	if sides, ops := relations(list); len(ops) > 0 {
		if err := m.constraints("", list); err != nil {
			return err
		}
		list = sides[(len(sides)-1)/2]
	}
	for _, item := range slices.DeleteFunc(list.Split(",; "), source.Span.Empty) {
		name, n := expr.ScanName(item.String())
		if n < item.Len() {
			return item.Errorf("List the variables by name, as in x1, x2 "+kind.String()+".", "%q is not a variable's name", item.String())
		}
		m.Declared = append(m.Declared, Declaration{name, kind, item})
	}
	return nil
}

// constraints reads one relation, a chain, a list that shares a bound, or several of these with commas between.
func (m *modelReader) constraints(name string, s source.Span) error {
	if parts := s.Split(",;"); len(parts) > 1 && hasRelation(parts[0]) && hasRelation(parts[1]) && !chained(parts[0], parts[1]) {
		for _, part := range parts {
			if err := m.line(modelLine{text: part}); err != nil {
				return err
			}
		}
		return nil
	}
	sides, ops := relations(s)
	lists := make([][]*expr.Expr, len(sides))
	for i, side := range sides {
		items := side.Split(",")
		for _, item := range items {
			e, err := expr.Parse(item, m.known...)
			if err != nil && len(ops) > 0 || err != nil && strings.Count(s.String(), "(") != strings.Count(s.String(), ")") {
				return err
			}
			if len(ops) == 0 {
				return s.From(s.Len()).Errorf(`A constraint needs <=, >= or =, an objective starts with max or min, and a setting is "key: value".`, "this line has no relation")
			}
			if len(items) > 1 && e.Op != expr.OpVar {
				return item.Errorf("Write decimals with a point, and thousands with no separator.", "the comma in %q could mean two different things", side.String())
			}
			lists[i] = append(lists[i], e)
		}
	}
	for i, op := range ops {
		if op == expr.OpNotEqual {
			return s.Errorf("Use <=, >= or =.", `"not equal" cannot be a constraint`)
		}
		for _, left := range lists[i] {
			for _, right := range lists[i+1] {
				m.add(Constraint{name, left, right, op, s})
			}
		}
	}
	return nil
}

// chained reports whether two comma-separated parts are the ends of "0 <= x, y <= 5".
func chained(first, second source.Span) bool {
	before, _ := relations(first)
	after, _ := relations(second)
	isName := func(s source.Span) bool { _, n := expr.ScanName(s.String()); return n > 0 && n == s.Len() }
	_, leads := expr.ScanName(before[0].String())
	return len(before) == 2 && len(after) == 2 && leads == 0 && isName(before[1]) && isName(after[0])
}

func (m *modelReader) add(c Constraint) {
	if name, op, value, ok := c.Bound(); ok && value.IsZero() && op != expr.OpEqual && c.Name == "" {
		m.Signs = append(m.Signs, Constraint{"", expr.Var(name), expr.Int(0), op, c.At})
		return
	}
	m.Constraints = append(m.Constraints, c)
}

func (c Constraint) isSign() bool {
	_, op, value, ok := c.Bound()
	return ok && value.IsZero() && op != expr.OpEqual && c.Name == ""
}

func reservedWord(name string) bool {
	return opensModel(source.Typed(name)) || kindWord.MatchString(" "+name)
}

func isLabel(name string) bool {
	at, _, ok := cutKey(source.Typed(name + ":"))
	return ok && !opensModel(at) && !slices.Contains(proseKeys, keyOf(at)) && keyOf(at) != "work"
}
