package problem

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ortutor/ortutor/engine/internal/source"
)

// proseKeys take values that may hold a relation, which under another key would make a named constraint.
var proseKeys = []string{"title", "name", "answer", "story", "require", "integral", "return", "next", "final",
	"utility", "payoff", "change", "production", "region"}

// Parse reads a problem file.
func Parse(text string) (*Problem, error) {
	p := &Problem{}
	var (
		model []modelLine
		table *Field
		rest  *[]source.Span // where the lines after "work:" or "answer:" go
	)
	for _, line := range source.Lines(text) {
		line = withoutComment(line)
		trimmed := line.Trim()
		if p.Start.Empty() {
			p.Start = trimmed
		}
		at, value, keyed := cutKey(trimmed)
		key := keyOf(at)
		switch {
		case keyed && (key == "work" || key == "answer"):
			if rest, table = &p.Work, nil; key == "answer" {
				rest = &p.Answer
			}
			if !value.Empty() {
				*rest = append(*rest, value)
			}
		case rest == &p.Work:
			p.Work = append(p.Work, line)
		case trimmed.Empty():
		case rest != nil && (!keyed || !slices.Contains(Universal, key)):
			p.Answer = append(p.Answer, trimmed)
		case opensModel(trimmed) && (table == nil || keyed || hasRelation(trimmed)):
			model, table = append(model, modelLine{text: trimmed}), nil
		case keyed && (hasRelation(value) || opensModel(value) && !value.Empty() && key == "objective") && !slices.Contains(proseKeys, key):
			model, table = append(model, modelLine{at, value}), nil
		case keyed:
			if first := p.Field(key); first != nil {
				return nil, at.Errorf("Keep one of the two.", "%q is already given on line %d", key, first.At.Line())
			}
			field := &Field{Key: key, At: at, Value: value}
			if p.Fields, table = append(p.Fields, field), nil; value.Empty() {
				table = field
			}
		case table != nil && (!hasRelation(trimmed) || slices.Contains(proseKeys, table.Key)):
			table.Lines = append(table.Lines, line)
		default:
			model, table = append(model, modelLine{text: trimmed}), nil
		}
	}
	if err := p.checkVersion(); err != nil {
		return nil, err
	}
	return p, p.readModel(model)
}

func (p *Problem) checkVersion() error {
	f := p.Field("format")
	if f == nil {
		return nil
	}
	if n, err := strconv.Atoi(f.Value.String()); err != nil || n < 1 || n > Version {
		return f.Value.Errorf("Install a newer ortutor, or remove the line.", "this ortutor reads format %d, not %q", Version, f.Value.String())
	}
	return nil
}

func withoutComment(line source.Span) source.Span {
	if i := strings.IndexByte(line.String(), '#'); i >= 0 {
		return line.Slice(0, i)
	}
	return line
}

// cutKey splits "key: value". A key is a few words, with nothing of a formula in it.
func cutKey(line source.Span) (key, value source.Span, ok bool) {
	key, value, ok = line.Cut(":")
	odd := strings.ContainsFunc(key.String(), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) && !strings.ContainsRune(" _-.", r)
	})
	if !ok || odd || key.Empty() {
		return source.Span{}, line, false
	}
	return key, value, true
}
