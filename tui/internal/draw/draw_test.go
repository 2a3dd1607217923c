package draw

import (
	"strings"
	"testing"

	"github.com/rivo/uniseg"

	"github.com/ortutor/ortutor/engine/sheet"
)

func routes() *View {
	cell := func(cost, amount string) sheet.Cell {
		return sheet.Cell{Corner: cost, Value: sheet.Value{Exact: amount}}
	}
	v := &View{Board: sheet.Board{Tables: []sheet.Table{{ID: 1, Columns: []sheet.Column{{Name: "D1"}, {Name: "D2"}, {Name: "D3"}}, Rows: []sheet.Row{
		{Label: "S1", Cells: []sheet.Cell{cell("8", ""), cell("6", ""), cell("10", "35")}},
		{Label: "S2", Cells: []sheet.Cell{cell("9", "45"), cell("12", "7"), cell("13", "5")}},
	}}}}}
	for k, at := range [][2]int{{0, 0}, {0, 2}, {1, 2}, {1, 0}} {
		ref := sheet.Ref{Table: 1, Row: at[0], Column: at[1]}
		v.Loop, v.Marks = append(v.Loop, ref), append(v.Marks, sheet.Marked{At: ref, Mark: []sheet.Mark{sheet.Plus, sheet.Minus}[k%2]})
	}
	return v
}

func drawn(v *View, w, h int) string {
	f := (&Look{}).NewFrame(w, h)
	f.Board(Box{W: w, H: h}, v)
	return "\n" + strings.TrimRight(f.String(), "\n")
}

func TestACornerAndItsValueShareACell(t *testing.T) {
	bare, traced := routes(), routes()
	bare.Loop, bare.Marks = nil, nil
	traced.Loop, traced.Marks = nil, traced.Marks[:3]
	for _, c := range []struct {
		view   *View
		height int
		want   string
	}{{routes(), 9, `
       D1       D2       D3
   ┌(8)─────┬(6)─────┬(10)────┐
S1 │     [+]━━━━━━━━━━━━ 35[−]│
   ├(9)───┃─┼(12)────┼(13)──┃─┤
S2 │   45[−]━━━━ 7━━━━━━━ 5[+]│
   └────────┴────────┴────────┘`}, {traced, 9, `
       D1       D2       D3
   ┌(8)─────┬(6)─────┬(10)────┐
S1 │     [+]━━━━━━━━━━━━ 35[−]│
   ├(9)─────┼(12)────┼(13)──┃─┤
S2 │   45   │    7   │    5[+]│
   └────────┴────────┴────────┘`}, {bare, 3, `
   │      D1 │      D2 │      D3 │
S1 │(8)      │(6)      │(10)  35 │
S2 │(9)   45 │(12)   7 │(13)   5 │`}} {
		if got := drawn(c.view, 60, c.height); got != c.want {
			t.Errorf("got%s\nwant%s", got, c.want)
		}
	}
}

func TestWholeThingsHaveWholeTicksUpToTheLast(t *testing.T) {
	p := &sheet.Picture{X: sheet.Axis{Label: "stage", Min: -0.2, Max: 3.2}, Y: sheet.Axis{Min: -0.2, Max: 2.2},
		Shapes: []sheet.Shape{{Form: sheet.Dot, Points: []sheet.Point{{X: 0, Y: 0}, {X: 3, Y: 2}}}}}
	text := drawn(&View{Board: sheet.Board{Picture: p}}, 78, 20)
	if scale := strings.Fields(text[strings.LastIndex(text, "\n"):]); strings.Contains(text, ".5") || strings.Join(scale, " ") != "0 1 2 stage 3" {
		t.Error(text)
	}
	p.Shapes[0].Points[1].Y = 1.7
	if text := drawn(&View{Board: sheet.Board{Picture: p}}, 78, 20); !strings.Contains(text, "0.5┤") {
		t.Error(text)
	}
}

func TestANodesNameStandsInItsPlace(t *testing.T) {
	a, b := sheet.Point{X: 0.2, Y: 0.5}, sheet.Point{X: 0.8, Y: 0.5}
	p := &sheet.Picture{Bare: true, X: sheet.Axis{Max: 1}, Y: sheet.Axis{Max: 1}, Shapes: []sheet.Shape{
		{Form: sheet.Dot, Label: "A", Points: []sheet.Point{a}}, {Form: sheet.Dot, Role: sheet.Current, Label: "B", Points: []sheet.Point{b}},
		{Form: sheet.Arrow, Role: sheet.Helper, Points: []sheet.Point{a, b}}}}
	if text := strings.TrimSpace(drawn(&View{Board: sheet.Board{Picture: p}}, 40, 10)); !strings.HasPrefix(text, "(A)") || !strings.HasSuffix(text, "[B]") ||
		!strings.Contains(text, "→") || strings.ContainsAny(text, " \n") {
		t.Error(text)
	}
}

func TestAMarkDoesNotHideAKeptMistake(t *testing.T) {
	v := routes()
	v.Loop, v.Marks = nil, []sheet.Marked{{At: sheet.Ref{Table: 1, Row: 1}, Mark: sheet.Best}}
	v.Tables[0].Rows[1].Cells[0].State = sheet.Wrong
	if text := drawn(v, 60, 9); !strings.Contains(text, "45✗") {
		t.Error(text)
	}
}

func TestEveryNarrowCharacterTakesOneColumn(t *testing.T) {
	for r := range rune(0x3000) {
		if isNarrow(string(r)) && uniseg.StringWidth("a"+string(r)) != 2 {
			t.Errorf("%U", r)
		}
	}
}

func TestASwapIsShownAsItIsTyped(t *testing.T) {
	if got := (&Look{}).Text("R1 <-> R2, x -> 0"); got != "R1 <-> R2, x → 0" {
		t.Error(got)
	}
}

func TestANameStaysOnTheLineOfItsValue(t *testing.T) {
	for width := 12; width < 30; width++ {
		for _, line := range PlainLook().Wrap(width, Span{Text: "It has x1 = 10, x2 = 20 and z <= 36 there."}) {
			if first, last := line[0].Text, line[len(line)-1].Text; strings.HasSuffix(last, "=") || strings.HasPrefix(first, "=") || strings.HasPrefix(first, "<=") {
				t.Errorf("at %d: %v", width, line)
			}
		}
	}
}
