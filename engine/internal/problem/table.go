package problem

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/expr"
	"github.com/ortutor/ortutor/engine/internal/number"
	"github.com/ortutor/ortutor/engine/internal/source"
)

// Rows splits the field's table into cells.
func (f *Field) Rows() [][]source.Span {
	var narrow, wide [][]source.Span
	for _, line := range f.Lines {
		if !IsRule(line) && len(Cells(line, 1)) > 0 {
			narrow, wide = append(narrow, Cells(line, 1)), append(wide, Cells(line, 2))
		}
	}
	if ragged(wide) < ragged(narrow) && len(wide[0]) > 1 {
		return wide
	}
	return narrow
}

func ragged(rows [][]source.Span) (sum int) {
	for _, row := range rows {
		sum += max(len(row)-len(rows[0]), len(rows[0])-len(row))
	}
	return sum
}

// IsRule reports whether the line only draws a border.
func IsRule(line source.Span) bool {
	text := line.String()
	return strings.Trim(text, "-=+|:─│┼ \t") == "" && (strings.Contains(text, "--") || strings.ContainsAny(text, "=─"))
}

// Cells splits one line of a table, at bars or else at gap or more spaces.
func Cells(line source.Span, gap int) []source.Span {
	if text := line.Trim().String(); strings.HasPrefix(text, "|") && strings.HasSuffix(text, "|") && strings.Count(text, "|") > 2 {
		return line.Trim().Slice(1, len(text)-1).Split("|")
	}
	return slices.DeleteFunc(line.Words(gap), func(s source.Span) bool { return s.String() == "|" || s.String() == "│" })
}

// IsNumber reports whether the text can stand in a cell of numbers.
func IsNumber(s source.Span) bool {
	_, err := expr.ParseEntry(s)
	return err == nil && !strings.EqualFold(s.String(), "e") && s.String() != "m"
}

// Table is a table whose rows are as long as its header.
type Table struct {
	At     source.Span
	Header []source.Span // nil if the first line is numbers
	Rows   [][]source.Span
}

// Column finds the first column that has one of the names, or gives -1.
func (t *Table) Column(names ...string) int {
	return slices.IndexFunc(t.Header, func(s source.Span) bool { return slices.Contains(names, source.Fold(s.String())) })
}

// Table reads the table under a key. If the last column is named one of margin, the last row
// may lack its last cell, which is then empty. After an error the table has no rows.
func (r *Reader) Table(key string, margin ...string) *Table {
	f := r.Need(key, "")
	if f == nil {
		return &Table{}
	}
	t := &Table{At: f.At, Rows: f.Rows()}
	if len(t.Rows) > 0 && slices.ContainsFunc(t.Rows[0][min(1, len(t.Rows[0])):], func(s source.Span) bool { return !IsNumber(s) }) ||
		len(t.Rows) > 1 && len(t.Rows[0]) > 0 && slices.Contains(corners, source.Fold(t.Rows[0][0].String())) {
		t.Header, t.Rows = t.Rows[0], t.Rows[1:]
	}
	if len(t.Rows) == 0 {
		r.Fail(f.At, "Put its rows on the lines below the key.", "the table %q has no rows", key)
		return &Table{}
	}
	width := len(t.Rows[0])
	if t.Header != nil {
		if len(t.Header) == width-1 && !IsNumber(t.Rows[0][0]) {
			t.Header = slices.Insert(t.Header, 0, source.Span{})
		}
		width = len(t.Header)
	}
	for i, row := range t.Rows {
		switch {
		case len(row) == width-1 && i > 0 && i == len(t.Rows)-1 && t.Column(margin...) == width-1:
			t.Rows[i] = append(row, source.Span{})
		case len(row) != width:
			r.Fail(row[len(row)-1], `Give every row one entry for each column, with "-" for an empty cell.`,
				"this row has %d entries, but the table has %d columns", len(row), width)
			return &Table{}
		}
	}
	return t
}

// corners are the words that mark a header whose labels are numbers.
var corners = []string{"to", "from", "from/to", "from\\to", "units", "choice"}

// Matrix is a table of numbers with a label for each row and column. An empty cell is None.
type Matrix struct {
	Rows, Columns []string
	Values        [][]number.Number
	At            [][]source.Span
}

// Matrix reads a table of numbers. Labels that it lacks are made from the stems: S1, S2 and so on.
func (r *Reader) Matrix(key, rowStem, columnStem string, margin ...string) Matrix {
	t := r.Table(key, margin...)
	var m Matrix
	labelled := slices.ContainsFunc(t.Rows, func(row []source.Span) bool { return !IsNumber(row[0]) }) ||
		t.Header != nil && slices.Contains(corners, source.Fold(t.Header[0].String()))
	for i, row := range t.Rows {
		m.Rows = append(m.Rows, fmt.Sprint(rowStem, i+1))
		if labelled {
			m.Rows[i], row = r.label(row[0], m.Rows[:i]), row[1:]
		}
		values := make([]number.Number, len(row))
		for j, cell := range row {
			if values[j] = number.None; !cell.Empty() {
				values[j] = r.Entry(cell)
			}
		}
		m.Values, m.At = append(m.Values, values), append(m.At, row)
	}
	if r.Err() == nil && len(m.Values[0]) == 0 {
		r.Fail(t.At, "Put numbers after each row's label.", "the table %q has no numbers", key)
	}
	if r.Err() != nil {
		return Matrix{}
	}
	for j := range m.Values[0] {
		if m.Columns = append(m.Columns, fmt.Sprint(columnStem, j+1)); t.Header != nil {
			m.Columns[j] = r.label(t.Header[len(t.Header)-len(m.Values[0])+j], m.Columns[:j])
		}
	}
	return m
}

func (r *Reader) label(s source.Span, earlier []string) string {
	if slices.ContainsFunc(earlier, func(label string) bool { return source.Fold(label) == source.Fold(s.String()) }) {
		r.Fail(s, "Give each row and each column its own label.", "the label %q is used twice", s.String())
	}
	return s.String()
}
