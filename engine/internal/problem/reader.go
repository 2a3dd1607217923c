package problem

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/expr"
	"github.com/ortutor/ortutor/engine/internal/number"
	"github.com/ortutor/ortutor/engine/internal/source"
)

// MaxList bounds the length of a list or a range.
const MaxList = 1_000_000

// Reader gives a method the values of a problem's keys. It keeps the first error and hands out
// harmless values after it, so that a method reads all it needs and then asks Err once.
type Reader struct {
	*Problem
	Method  string // the name of the method that is reading
	Example string // a problem of that method, quoted when a key is missing
	err     error
}

// Err is the first error.
func (r *Reader) Err() error { return r.err }

// Fail records bad input. An empty span stands for the whole problem.
func (r *Reader) Fail(at source.Span, remedy, format string, args ...any) {
	if at.Line() == 0 && at.Empty() {
		if at = r.Start; r.Has("method") && r.Field("method").At.Line() > 0 {
			at = r.Field("method").At
		}
	}
	r.Keep(at.Errorf(remedy, format, args...))
}

// Keep records err if it is the first, and reports whether it is nil.
func (r *Reader) Keep(err error) bool {
	if r.err == nil {
		r.err = err
	}
	return err == nil
}

// At is where the key's value stands, for an error about it.
func (r *Reader) At(key string) source.Span {
	switch f := r.Field(key); {
	case f == nil:
		return source.Span{}
	case f.Value.Empty():
		return f.At
	default:
		return f.Value
	}
}

// Need returns the field, or fails and returns nil. With no remedy given, it quotes the example's line.
func (r *Reader) Need(key, remedy string) *Field {
	f := r.Field(key)
	if f == nil {
		if remedy == "" {
			remedy = fmt.Sprintf("Add a line %q.", key+": ...")
			for line := range strings.Lines(r.Example) {
				if line = strings.TrimSpace(line); line == key+":" {
					remedy = fmt.Sprintf("Add a line %q with its table below; \"ortutor generate %s\" prints an example.", line, r.Method)
				} else if strings.HasPrefix(line, key+":") {
					remedy = fmt.Sprintf("Add a line such as %q.", line)
				}
			}
		}
		r.Fail(source.Span{}, remedy, "%s needs %q", r.Method, key)
	}
	return f
}

// Entry reads a table's cell: a number, "-" or a multiple of M.
func (r *Reader) Entry(s source.Span) number.Number {
	entry, err := expr.ParseEntry(s)
	if !r.Keep(err) {
		return number.One
	}
	return entry.Value
}

// Finite reads an ordinary number.
func (r *Reader) Finite(s source.Span) number.Number {
	x := r.Entry(s)
	if !x.Finite() {
		r.Fail(s, "Write an ordinary number here.", "%q is not a number", s.String())
		return number.One
	}
	return x
}

// Number reads a key that must be given.
func (r *Reader) Number(key string) number.Number {
	if f := r.Need(key, ""); f != nil {
		return r.Finite(f.Value)
	}
	return number.One
}

// Positive reads a number above 0, or gives usual if the key is left out.
func (r *Reader) Positive(key string, usual number.Number) number.Number {
	if !r.Has(key) {
		return usual
	}
	x := r.Number(key)
	if x.Sign() <= 0 {
		r.Fail(r.At(key), fmt.Sprintf("Give a value above 0, such as %s.", usual.Plain()), "%s must be positive", key)
		return usual
	}
	return x
}

// Int reads a whole number from least to most, or gives usual if the key is left out.
func (r *Reader) Int(key string, usual, least, most int) int {
	if !r.Has(key) {
		return usual
	}
	x, remedy := r.Number(key), fmt.Sprintf("Give a whole number from %d to %d.", least, most)
	switch n, ok := x.AsInt(); {
	case number.Int(most).Less(x):
		r.Fail(r.At(key), remedy, "%s is over the limit of %d", key, most)
	case !ok || n < least:
		r.Fail(r.At(key), remedy, "%s cannot be %s", key, x.Plain())
	default:
		return n
	}
	return usual
}

// Choice reads one of the options and returns its index. The first is the default.
func (r *Reader) Choice(key string, options ...string) int {
	if !r.Has(key) {
		return 0
	}
	plain := func(s string) string { return strings.ReplaceAll(source.Fold(s), "-", "") }
	text := r.Text(key)
	i := slices.IndexFunc(options, func(o string) bool { return source.Fold(o) == source.Fold(text) })
	if i < 0 {
		i = slices.IndexFunc(options, func(o string) bool { return plain(o) == plain(text) })
	}
	if i < 0 {
		r.Fail(r.At(key), fmt.Sprintf("Did you mean %q? The options are %s.", source.Nearest(text, options), strings.Join(options, ", ")),
			"%s cannot be %q", key, text)
	}
	return max(i, 0)
}

// Goal reads "goal: min|max".
func (r *Reader) Goal(usual Sense) Sense {
	if !r.Has("goal") {
		return usual
	}
	if word := senseWord.FindStringSubmatch(r.Text("goal")); word != nil && word[0] == r.Text("goal") {
		return map[string]Sense{"min": Min, "max": Max}[strings.ToLower(word[1])]
	}
	r.Choice("goal", "min", "max")
	return usual
}

// Items splits the list under a key that must be given: "1, 2", "1 2", "(1, 2)" or "[1; 2]".
func (r *Reader) Items(key string) []source.Span {
	f := r.Need(key, "")
	if f == nil {
		return nil
	}
	items := List(f.Value)
	for _, line := range f.Lines {
		items = append(items, List(line.Trim())...)
	}
	if len(items) == 0 || slices.ContainsFunc(items, source.Span.Empty) {
		r.Fail(r.At(key), "Write the values with commas between, as in 1, 2.", "a value of %q is missing", key)
		return nil
	}
	return items
}

// List splits a list of values.
func List(s source.Span) []source.Span {
	if text := s.String(); len(text) > 1 && strings.ContainsAny(text[:1], "([") && len(s.Split(",; ")) == 1 && strings.ContainsAny(text[len(text)-1:], ")]") {
		if inner := s.Slice(1, s.Len()-1).Trim(); len(inner.Split(",; ")) > 1 {
			s = inner
		}
	}
	for _, separator := range []string{";", ","} {
		if items := s.Split(separator); len(items) > 1 {
			return items
		}
	}
	words := slices.DeleteFunc(s.Split(" \t"), source.Span.Empty)
	if slices.ContainsFunc(words, func(w source.Span) bool { return strings.Trim(w.String(), "+*/^") == "" }) {
		return []source.Span{s}
	}
	return words
}

var rangeWords = regexp.MustCompile(`(?i)^(.+?)\s+to\s+(.+?)(?:\s+(?:step|by)\s+(.+))?$`)

// Numbers reads a list, or a range such as "0 to 80 step 10", under a key that must be given.
func (r *Reader) Numbers(key string) []number.Number {
	if at := rangeWords.FindStringSubmatchIndex(r.Text(key)); at != nil {
		return r.spread(r.At(key), at)
	}
	var values []number.Number
	for _, item := range r.Items(key) {
		values = append(values, r.Finite(item))
	}
	return values
}

func (r *Reader) spread(s source.Span, at []int) []number.Number {
	from, to, step := r.Finite(s.Slice(at[2], at[3])), r.Finite(s.Slice(at[4], at[5])), number.One
	if at[6] >= 0 {
		step = r.Finite(s.Slice(at[6], at[7]))
	}
	if step.Sign() <= 0 || to.Less(from) {
		r.Fail(s, `Write it like "0 to 80 step 10".`, "a range rises from its first value by a positive step")
		return nil
	}
	last, ok := to.Sub(from).Div(step).Floor().AsInt()
	if !ok || last >= MaxList {
		r.Fail(s, "Take a larger step, or a shorter range.", "this range is over the limit of %d values", MaxList)
		return nil
	}
	values := make([]number.Number, last+1)
	for i := range values {
		values[i] = from.Add(step.Mul(number.Int(i)))
	}
	return values
}

// Exactly reads a list of n numbers, and returns n even after an error.
func (r *Reader) Exactly(key string, n int) []number.Number {
	values := r.Numbers(key)
	if len(values) != n {
		r.Fail(r.At(key), fmt.Sprintf("Give %d, with commas between.", n), "%q has %d values, and needs %d", key, len(values), n)
		return make([]number.Number, n)
	}
	return values
}

// Formula reads a formula in the given variables, under a key that must be given.
func (r *Reader) Formula(key string, variables ...string) *expr.Expr {
	f := r.Need(key, "")
	if f == nil {
		return expr.Int(0)
	}
	e, err := expr.Parse(f.Value, variables...)
	if !r.Keep(err) || !r.Keep(OnlyIn(e, f.Value, variables)) {
		return expr.Int(0)
	}
	return e
}

// OnlyIn is an error if e, which was read from s, has any other variable.
func OnlyIn(e *expr.Expr, s source.Span, variables []string) error {
	for _, name := range e.Vars() {
		if !slices.Contains(variables, name) {
			if i := strings.Index(strings.ToLower(s.String()), name); i >= 0 && i < s.Len() {
				s = s.From(i)
			}
			return s.Errorf("The names here are "+strings.Join(variables, ", ")+".", "%q is an unknown name", name)
		}
	}
	return nil
}

// Objective returns the one objective that the method needs.
func (r *Reader) Objective() Objective {
	switch len(r.Objectives) {
	case 0:
		r.Fail(source.Span{}, `Add a line such as "max z = 3x1 + 2x2" or "f(x) = x^2 - 3".`, "%s needs an objective or a function", r.Method)
		return Objective{Expr: expr.Var("x")}
	case 1:
	default:
		r.Fail(r.Objectives[1].At, `Keep one, or use "method: pareto".`, "%s takes one objective", r.Method)
	}
	return r.Objectives[0]
}
