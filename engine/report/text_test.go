package report

import (
	"strings"
	"testing"

	"github.com/ortutor/ortutor/engine/sheet"
)

func row(label string, texts ...string) sheet.Row {
	r := sheet.Row{Label: label}
	for _, text := range texts {
		value, corner, _ := strings.Cut(text, "@")
		r.Cells = append(r.Cells, sheet.Cell{Value: sheet.Value{Exact: value}, Corner: corner})
	}
	return r
}

func plan(rows ...sheet.Row) []sheet.Table {
	return []sheet.Table{{ID: 1, Corner: "to", Columns: []sheet.Column{{Name: "東京"}, {Name: "B", Ruled: true}}, Rows: rows}}
}

func TestTableIsPrintedOnceWithAllItsMarks(t *testing.T) {
	at := func(i, j int) sheet.Ref { return sheet.Ref{Table: 1, Row: i, Column: j} }
	deep := row("T", "10@3", "7")
	deep.Depth = 1
	full := plan(row("S", "5@12", "1"), deep)
	s := &sheet.Solution{Heading: "H", Problem: "p\n", Steps: []sheet.Step{
		{Stage: "One", Prompt: "Begin.", Outcome: "Because.", Board: sheet.Board{Tables: plan(row("S", "5@12", ""), deep),
			Marks: []sheet.Marked{{At: at(sheet.All, 1), Mark: sheet.Entering}}}},
		{Stage: "One", Prompt: "Small.", Minor: true, Board: sheet.Board{Tables: full}},
		{Stage: "One", Prompt: "Turn.", Board: sheet.Board{Tables: full, Loop: []sheet.Ref{at(0, 0), at(1, 0)},
			Marks: []sheet.Marked{{At: at(0, 0), Mark: sheet.Pivot}, {At: at(1, 0), Mark: sheet.Minus}}}},
		{Kind: sheet.End, Stage: "Result", Board: sheet.Board{Tables: full}},
	}, Result: sheet.Result{Status: sheet.Solved}}
	const want = `One
---
    to  |      東京     | B (in)
    ----+---------------+-------
    S   | {12}   [5]    | 1
      T | {3}    10 (-) | 7
    Key: { } the figure in a cell's corner; (in) enters; [ ] the pivot; (-)
    loses

  Begin.
    Because.
  Turn.
    The loop is (S, 東京) -> (T, 東京).

Result
------
  Status: solved
`
	if got := printed(t, Text, s); !strings.HasSuffix(got, want) {
		t.Errorf("got\n%s\nwant it to end in\n%s", got, want)
	}
}

func TestOverwrittenTableIsPrintedAgain(t *testing.T) {
	s := &sheet.Solution{Steps: []sheet.Step{
		{Stage: "One", Board: sheet.Board{Tables: plan(row("S", "11", "1"))}},
		{Stage: "Two", Board: sheet.Board{Tables: plan(row("S", "22", "1"))}},
		{Kind: sheet.End, Stage: "Result"},
	}}
	if got := printed(t, Text, s); strings.Count(got, "11") != 1 || strings.Count(got, "22") != 1 {
		t.Errorf("want both states once:\n%s", got)
	}
}

func TestIterationTableIsPrintedOnce(t *testing.T) {
	s := solved(t, "method: bisection\nf(x) = x^2 - 2\ninterval: 0, 2\ntolerance: 1e-9")
	got := printed(t, Text, s)
	if rows := len(s.Result.Path); rows < 20 || strings.Count(got, "-+-") != 1 || strings.Count(got, " | ") != rows+1 {
		t.Errorf("want one table of %d rows:\n%s", rows, got)
	}
}

func TestLaterMarksDoNotReachBack(t *testing.T) {
	marked := func(stage string, column int, mark sheet.Mark) sheet.Step {
		return sheet.Step{Stage: stage, Prompt: stage, Board: sheet.Board{Tables: plan(row("S", "11", "22")),
			Marks: []sheet.Marked{{At: sheet.Ref{Table: 1, Column: column}, Mark: mark}}}}
	}
	got := printed(t, Text, &sheet.Solution{Steps: []sheet.Step{
		marked("One", 0, sheet.Entering), marked("Two", 1, sheet.Entering), marked("Three", 1, sheet.Best), {Kind: sheet.End, Stage: "Result"}}})
	early, late, _ := strings.Cut(got, "Three")
	if !strings.Contains(early, "11 (in) | 22\n") || strings.Count(early, "22") != 1 || !strings.Contains(late, "11 | 22 *") {
		t.Errorf("want the first mark in stage One, and the table again in stage Three:\n%s", got)
	}
}
