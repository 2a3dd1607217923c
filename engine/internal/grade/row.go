package grade

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/problem"
	"github.com/ortutor/ortutor/engine/internal/source"
)

// cut finds which column each piece of a line belongs to.
func (v *vocabulary) cut(t *table, line source.Span, last bool) (row, error) {
	r := row{line: line.Trim(), reach: len(t.header)}
	narrow, wide := problem.Cells(line, 1), problem.Cells(line, 2)
	width := len(t.header)
	if t.corner < 0 && len(narrow) > 1 && (!problem.IsNumber(narrow[0]) && !undone(narrow[0]) || len(wide) == width+1 || len(narrow) == width+1 && len(wide) != width) {
		if r.label = narrow[0]; len(wide) == width+1 {
			r.label = wide[0]
		}
		line = line.From(strings.Index(line.String(), r.label.String()) + r.label.Len())
		narrow, wide = problem.Cells(line, 1), problem.Cells(line, 2)
	}
	joined := join(narrow, width)
	tabbed := line.Split("\t")
	placed, miss := t.place(wide)
	switch {
	case len(wide) == width:
		r.cells = wide
	case len(tabbed) == width:
		r.cells = tabbed
	case miss == 0 && len(wide) > 1 && wellFormed(wide, t.corner):
		r.cells = placed
	case len(joined) == width:
		r.cells = joined
	case len(joined) > width:
		return r, joined[width].Errorf("Give each column one entry, with two spaces between entries.",
			"this row has %d entries, but its header has %d", len(joined), width)
	default:
		if r.cells, miss = t.place(joined); miss > 2 {
			if r.cells, r.reach = v.fromTheLeft(t, joined); !last && r.reach < width {
				return r, r.line.Errorf("Set each entry under its heading, or write the zeros out.",
					"this row has %d entries for %d columns, and it is not clear which are blank", len(joined), width)
			}
		}
	}
	if t.corner >= 0 {
		r.label = r.cells[t.corner]
	}
	return r, nil
}

// wellFormed reports whether every piece with a space in it is one entry, such as 2 1/3, or a label.
func wellFormed(words []source.Span, corner int) bool {
	for i, word := range words {
		if strings.Contains(word.String(), " ") && i != corner && len(join(word.Words(1), 1)) > 1 {
			return false
		}
	}
	return true
}

var (
	wholeNumber    = regexp.MustCompile(`^-?[1-9]\d*$`)
	properFraction = regexp.MustCompile(`^\d+/\d+$`)
)

// join puts together what single spaces took apart, while there are more words than columns:
// sums such as 2M + 3, labels of several words, and then mixed numbers.
func join(words []source.Span, width int) []source.Span {
	words = slices.Clone(words)
	merge := func(reach int, fits func(i int) bool) {
		for i := 0; i+reach < len(words) && len(words) > width; i++ {
			if words[i].Empty() || words[i+reach].Empty() {
				continue
			}
			if whole := words[i].Through(words[i+reach]); !strings.Contains(whole.String(), "  ") && fits(i) {
				words = slices.Replace(words, i, i+reach+1, whole)
				i--
			}
		}
	}
	merge(2, func(i int) bool {
		sign := words[i+1].Math().String()
		return sign == "+" || sign == "-" && (strings.Contains(words[i].Through(words[i+2]).String(), "M") || !problem.IsNumber(words[i+2]))
	})
	merge(1, func(i int) bool { return !problem.IsNumber(words[i]) && !problem.IsNumber(words[i+1]) })
	merge(1, func(i int) bool {
		return wholeNumber.MatchString(words[i].String()) && properFraction.MatchString(words[i+1].String()) &&
			problem.IsNumber(words[i].Through(words[i+1]))
	})
	return words
}

// place sets each word under the nearest heading, keeping their order, and says how far off the worst is.
func (t *table) place(words []source.Span) (cells []source.Span, miss int) {
	cells = make([]source.Span, len(t.header))
	if len(words) > len(cells) {
		return nil, math.MaxInt
	}
	next := 0
	for i, word := range words {
		best := next
		for j := next; j <= len(cells)-(len(words)-i); j++ {
			if offset(word, t.header[j]) < offset(word, t.header[best]) {
				best = j
			}
		}
		cells[best], next, miss = word, best+1, max(miss, offset(word, t.header[best]))
	}
	return cells, miss
}

// offset is how far a word is from standing under a heading, whether set left, right or centred.
func offset(word, heading source.Span) int {
	left := word.Offset() - heading.Offset()
	right := left + source.Width(word.String()) - source.Width(heading.String())
	if left*right <= 0 {
		return 0
	}
	return min(max(left, -left), max(right, -right))
}

// fromTheLeft fills the columns in order, passing over those that are not checked, and says how far it got.
func (v *vocabulary) fromTheLeft(t *table, words []source.Span) (cells []source.Span, reach int) {
	cells = make([]source.Span, len(t.header))
	spare := len(cells) - len(words)
	for _, word := range words {
		for ; spare > 0 && v.ignored[t.names[reach]]; spare-- {
			reach++
		}
		cells[reach] = word
		reach++
	}
	if !slices.ContainsFunc(t.names[reach:], func(name string) bool { return !v.ignored[name] && name != "ratio" }) {
		reach = len(cells)
	}
	return cells, reach
}
