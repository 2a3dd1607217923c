package grade

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/problem"
	"github.com/ortutor/ortutor/engine/internal/source"
	"github.com/ortutor/ortutor/engine/internal/step"
)

// work is written work, cut into tables and statements but not yet matched to any step.
type work struct {
	words      *vocabulary
	tables     []*table
	statements []statement
}

type table struct {
	line   source.Span
	header []source.Span
	names  []string // the header, folded
	corner int      // the column of the row labels, or -1
	rows   []row
}

type row struct {
	line  source.Span
	label source.Span
	cells []source.Span // one for each column; an empty one is blank
	reach int           // the cells from here on were not written
}

type statement struct {
	label string
	text  source.Span
}

// vocabulary is the words of the method's grids, by which a header is told from a row or a caption.
type vocabulary struct {
	corners, columns, stems, ignored, labels map[string]bool
	counted                                  []*step.Grid
}

// unnamedCorner heads the labels of a grid that gives them no heading.
const unnamedCorner = "row"

func stem(name string) string { return strings.TrimRight(name, "0123456789") }

func newVocabulary(grids []*step.Grid) *vocabulary {
	v := &vocabulary{corners: map[string]bool{unnamedCorner: true}, columns: map[string]bool{},
		stems: map[string]bool{}, ignored: map[string]bool{}, labels: map[string]bool{}}
	for _, g := range grids {
		if g.Role == step.Shown || g.List {
			continue
		}
		if g.Counted {
			v.counted = append(v.counted, g)
		}
		for _, name := range g.Corner.Spellings() {
			v.corners[name] = name != ""
		}
		for _, c := range g.Columns {
			for _, name := range c.Spellings() {
				if v.columns[name] = true; stem(name) != name && stem(name) != "" {
					v.stems[stem(name)] = true
				}
			}
		}
		for _, name := range g.Ignore {
			v.ignored[source.Fold(name)] = true
		}
		for _, r := range g.Rows {
			v.labels[source.Fold(r.Label)] = true
		}
	}
	return v
}

func (v *vocabulary) knows(name string) bool {
	return v.corners[name] || v.columns[name] || v.ignored[name] || stem(name) != name && v.stems[stem(name)]
}

// header returns the table that the line starts, or nil.
func (v *vocabulary) header(line source.Span) *table {
	t := &table{line: line, corner: -1}
	words := problem.Cells(line, 1)
	unknown, numbers := 0, 0
	for i := 0; i < len(words); i++ {
		word := words[i]
		for j := min(i+5, len(words)-1); j > i; j-- {
			if phrase := word.Through(words[j]); !strings.Contains(phrase.String(), "  ") && !word.Empty() && v.exactly(source.Fold(phrase.String())) {
				word, i = phrase, j
			}
		}
		name := source.Fold(word.String())
		switch {
		case t.corner < 0 && (v.corners[name] && (len(t.names) == 0 || !v.columns[name]) || name == "" && i == 0):
			t.corner = len(t.names)
		case problem.IsNumber(word):
			if numbers++; !v.columns[name] {
				return nil
			}
		case !v.knows(name):
			unknown++
		}
		t.header, t.names = append(t.header, word), append(t.names, name)
	}
	if n := len(t.names); n < 2 || t.corner < 0 && (numbers > 0 || unknown*4 > n) || unknown*2 >= n {
		return nil
	}
	return t
}

func (v *vocabulary) exactly(name string) bool {
	return v.corners[name] || v.columns[name] || v.ignored[name]
}

var (
	captionWord  = regexp.MustCompile(`(?i)^(tableau|table|iteration|stage|step|plan|phase|pivot)\b`)
	rowOperation = regexp.MustCompile(`(?i)^R_?\d+ (?:[-+]|<-+>?|-+>) .*R_?\d+$`)
	stating      = regexp.MustCompile(`^(.{1,60}?)\s*[=:]\s*(\S.*)$`)
)

func readWork(lines []source.Span, v *vocabulary) (*work, error) {
	w := &work{words: v}
	lines = slices.DeleteFunc(slices.Clone(lines), func(line source.Span) bool {
		return line.Trim().Empty() || problem.IsRule(line) && len(line.Words(1)) < 2 || strings.Contains(line.String(), "---")
	})
	headers := make([]*table, len(lines)+1)
	for i, line := range lines {
		headers[i] = v.header(line)
	}
	var open *table
	for i, line := range lines {
		last := headers[i+1] != nil || i == len(lines)-1
		switch text := line.Trim(); {
		case headers[i] != nil:
			if !v.continues(open, headers[i]) {
				open = headers[i]
				w.tables = append(w.tables, open)
			}
		case open != nil && v.isRow(open, line, last):
			r, err := v.cut(open, line, last)
			if err != nil {
				return nil, err
			}
			open.rows = append(open.rows, r)
		case stating.MatchString(text.String()):
			at := stating.FindStringSubmatchIndex(text.String())
			w.statements = append(w.statements, statement{source.Fold(text.String()[:at[3]]), text.From(at[4])})
		case open == nil && countNumbers(problem.Cells(line, 1)) > 2 && headers[i+1] == nil && !v.ignores(line):
			return nil, text.Errorf(`Start each table with its header; "ortutor solve FILE --format work --blank" prints them.`,
				"these numbers stand under no header that this method has")
		}
	}
	w.tables = slices.DeleteFunc(w.tables, func(t *table) bool { return len(t.rows) == 0 })
	return w, nil
}

// continues reports whether next only repeats the header of the method's one table of iterations.
func (v *vocabulary) continues(open, next *table) bool {
	return open != nil && len(v.counted) == 1 && slices.Equal(open.names, next.names) && v.fit(next, v.counted[0]) != nil
}

func (v *vocabulary) ignores(line source.Span) bool {
	words := problem.Cells(line, 1)
	i := slices.IndexFunc(words, func(s source.Span) bool { return !s.Empty() })
	return i >= 0 && v.ignored[source.Fold(words[i].String())] && (i+1 == len(words) || words[i+1].String() != "-")
}

func undone(s source.Span) bool { return !s.Empty() && strings.Trim(s.String(), "_?.·") == "" }

func countNumbers(words []source.Span) (n int) {
	for _, word := range words {
		if undone(word) || problem.IsNumber(word) {
			n++
		}
	}
	return n
}

// isRow tells a row of the open table from a caption or a statement. last is set if a header or the end follows.
func (v *vocabulary) isRow(t *table, line source.Span, last bool) bool {
	words, width := problem.Cells(line, 1), len(t.header)
	if len(words) == 0 || v.ignores(line) || rowOperation.MatchString(line.Trim().Math().String()) {
		return false
	}
	wide := problem.Cells(line, 2)
	known := len(wide) > 0 && v.labels[source.Fold(wide[0].String())] || v.knows(source.Fold(words[0].String()))
	numbers := countNumbers(words)
	switch {
	case len(wide) == width && (numbers > 0 || known):
		return true
	case numbers == 0, slices.ContainsFunc(words, func(s source.Span) bool { return s.String() == "=" }):
		return false
	case len(words) == width && v.labels[source.Fold(words[0].String())] && words[1].String() != "-" && problem.IsNumber(words[1]):
		return true
	case known || problem.IsNumber(words[0]):
		return numbers*2 >= len(words) || len(words) == width
	}
	return !captionWord.MatchString(words[0].String()) && numbers*2 >= len(words) && (!last || numbers > 1)
}

// fit matches a written table to a grid: for each of the grid's columns, the written one or -1.
// It is nil if the table is of another kind.
func (v *vocabulary) fit(t *table, g *step.Grid) []int {
	if t.corner >= 0 && t.names[t.corner] != unnamedCorner && t.names[t.corner] != "" && !slices.Contains(g.Corner.Spellings(), t.names[t.corner]) {
		return nil
	}
	columns, used, matched := make([]int, len(g.Columns)), make([]bool, len(t.names)), 0
	for j := range columns {
		columns[j] = -1
	}
	claim := func(j int, name string) {
		for k := range t.names {
			if columns[j] < 0 && !used[k] && k != t.corner && t.names[k] == name {
				columns[j], used[k] = k, true
				matched++
			}
		}
	}
	for j, c := range g.Columns {
		claim(j, source.Fold(c.Name))
	}
	for j, c := range g.Columns {
		for i := 0; columns[j] < 0 && i < len(c.Aliases); i++ {
			claim(j, source.Fold(c.Aliases[i]))
		}
	}
	strangers := 0
	for k, name := range t.names {
		if !used[k] && k != t.corner && v.columns[name] && !v.ignored[name] {
			strangers++
		}
	}
	if matched == 0 || strangers*2 > matched {
		return nil
	}
	return columns
}
