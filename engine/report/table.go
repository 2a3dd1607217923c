package report

import (
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

// table is a table of the outline.
type table struct {
	sheet.Table
	marks  []sheet.Marked
	legend []sign
}

// sign is how a mark is printed round a value, and what it means.
type sign struct{ name, before, after, meaning string }

var (
	pivotSign  = signOf(sheet.Pivot)
	cornerSign = sign{"corner", "{", "}", "the figure in a cell's corner"}
)

func signOf(m sheet.Mark) sign {
	switch m {
	case sheet.Pivot:
		return sign{"pivot", "[", "]", "the pivot"}
	case sheet.Entering:
		return sign{"entering", "", "(in)", "enters"}
	case sheet.Leaving:
		return sign{"leaving", "", "(out)", "leaves"}
	case sheet.Crossed:
		return sign{"crossed", "", "(x)", "crossed out"}
	case sheet.Plus:
		return sign{"plus", "", "(+)", "gains"}
	case sheet.Minus:
		return sign{"minus", "", "(-)", "loses"}
	case sheet.Best:
		return sign{"best", "", "*", "chosen"}
	case sheet.Alert:
		return sign{"alert", "", "(!)", "where it goes wrong"}
	}
	return sign{"changed", "", "(new)", "changed"}
}

func (s sign) String() string {
	if s.before != "" {
		return s.before + " " + s.after + " " + s.meaning
	}
	return s.after + " " + s.meaning
}

// key explains signs. A format that draws pivots and corners as books do leaves those out.
func key(legend []sign, drawn bool) string {
	var parts []string
	for _, s := range legend {
		if !drawn || s.before == "" {
			parts = append(parts, s.String())
		}
	}
	return labelled("Key: ", strings.Join(parts, "; "))
}

func (t *table) signs() []sign {
	var signs []sign
	for _, row := range t.Rows {
		if slices.ContainsFunc(row.Cells, func(c sheet.Cell) bool { return c.Corner != "" }) {
			signs = []sign{cornerSign}
		}
	}
	for _, m := range t.marks {
		signs = append(signs, signOf(m.Mark))
	}
	return signs
}

// tidy drops what was never filled in: statements of a list, and ruled-off columns at the right, such as a last tableau's ratios.
func (t *table) tidy() {
	empty := func(c sheet.Cell) bool { return c.Exact == "" && c.Corner == "" }
	unused := func(j int) bool {
		return !slices.ContainsFunc(t.Rows, func(r sheet.Row) bool { return !empty(r.Cells[j]) })
	}
	if t.List && unused(0) {
		t.Rows = nil
	}
	for j := len(t.Columns) - 1; j > 0 && t.Columns[j].Ruled && unused(j); j-- {
		t.Columns = t.Columns[:j]
	}
	t.marks = slices.DeleteFunc(t.marks, func(m sheet.Marked) bool { return m.At.Row >= len(t.Rows) || m.At.Column >= len(t.Columns) })
}

// entry is a heading, a label or a cell, ready to print.
type entry struct {
	text, corner string
	pivot        bool
	tags         string // the signs that follow it
	depth        int
}

// String is the entry in plain text, without its corner.
func (e entry) String() string { return e.boxed() + labelled(" ", e.tags) }

func (e entry) boxed() string {
	if e.pivot {
		return pivotSign.before + e.text + pivotSign.after
	}
	return e.text
}

func (e entry) braced() string {
	if e.corner == "" {
		return ""
	}
	return cornerSign.before + e.corner + cornerSign.after
}

// grid is a table with its headings as row 0 and its labels as column 0. The mark of a whole line is on those.
type grid struct {
	entries               [][]entry
	ruledRow, ruledColumn []bool // a line stands before it
	prose                 []bool // the column holds words, which read best from the left
}

func (t *table) grid(decimals bool) grid {
	g := grid{entries: [][]entry{{{text: t.Corner}}}, ruledRow: []bool{false}, ruledColumn: []bool{false}, prose: []bool{true}}
	for _, c := range t.Columns {
		g.entries[0] = append(g.entries[0], entry{text: c.Name})
		g.ruledColumn, g.prose = append(g.ruledColumn, c.Ruled), append(g.prose, false)
	}
	for i, row := range t.Rows {
		line := []entry{{text: row.Label, depth: row.Depth}}
		for j, c := range row.Cells[:len(t.Columns)] {
			line = append(line, entry{text: c.In(decimals), corner: c.Corner})
			g.prose[j+1] = g.prose[j+1] || strings.Count(c.Exact, " ") > 2
		}
		g.entries, g.ruledRow = append(g.entries, line), append(g.ruledRow, row.Ruled || i == 0)
	}
	for _, m := range t.marks {
		i, j := m.At.Row+1, m.At.Column+1 // sheet.All becomes 0
		if t.List {
			j = 1
		}
		if e, s := &g.entries[i][j], signOf(m.Mark); m.Mark == sheet.Pivot {
			e.pivot = true
		} else if !strings.Contains(e.tags, s.after) {
			e.tags += s.after
		}
	}
	return g
}

// statements gives the rows of a list that have been filled in, each as one entry.
func (g grid) statements() []entry {
	var all []entry
	for _, row := range g.entries[1:] {
		e, joint := row[1], " = "
		if strings.ContainsAny(e.text, "<=>") {
			joint = ": "
		}
		if e.text != "" {
			e.text, e.depth = joined(joint, row[0].text, e.text), row[0].depth
			all = append(all, e)
		}
	}
	return all
}
