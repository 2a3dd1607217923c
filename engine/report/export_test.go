package report

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
)

func solved(t *testing.T, problem string) *sheet.Solution {
	t.Helper()
	p, err := engine.Parse(engine.Text(problem))
	if err != nil {
		t.Fatal(err)
	}
	s, err := engine.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func printed[T any](t *testing.T, format func(io.Writer, T) error, value T) string {
	t.Helper()
	var b strings.Builder
	if err := format(&b, value); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// elements counts the elements of a page by name, and fails if they do not nest.
func elements(t *testing.T, page string) map[string]int {
	t.Helper()
	d := xml.NewDecoder(strings.NewReader(page))
	d.AutoClose, d.Entity, d.Strict = xml.HTMLAutoClose, xml.HTMLEntity, false
	counts := map[string]int{}
	var open []string
	for {
		token, err := d.RawToken()
		if err == io.EOF && len(open) == 0 {
			return counts
		} else if err != nil {
			t.Fatalf("%v, with %v open", err, open)
		}
		switch e := token.(type) {
		case xml.StartElement:
			if counts[e.Name.Local]++; e.Name.Local != "meta" && e.Name.Local != "br" {
				open = append(open, e.Name.Local)
			}
		case xml.EndElement:
			if len(open) == 0 || open[len(open)-1] != e.Name.Local {
				t.Fatalf("</%s> closes %v", e.Name.Local, open)
			}
			open = open[:len(open)-1]
		}
	}
}

func rendered(t *testing.T, markdown string) string {
	t.Helper()
	var b bytes.Buffer
	if err := goldmark.New(goldmark.WithExtensions(extension.Table, extension.Strikethrough)).Convert([]byte(markdown), &b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestEveryMethodInEveryFormat(t *testing.T) {
	for _, m := range engine.Methods() {
		t.Run(m.Name, func(t *testing.T) {
			s := solved(t, m.Example)
			text := strings.Join(strings.Fields(printed(t, Text, s)), " ")
			pictured := false
			for _, step := range s.Steps {
				pictured = pictured || step.Board.Picture != nil
				if want := strings.Join(strings.Fields(step.Outcome), " "); !step.Minor && !strings.Contains(text, want) {
					t.Errorf("the text lacks the reason %q", want)
				}
				if step.Kind == sheet.Pick && taken(step) == "" {
					t.Errorf("the answer to %q is not known", step.Prompt)
				}
			}
			var data struct{ Steps []jsonStage }
			if err := json.Unmarshal([]byte(printed(t, JSON, s)), &data); err != nil || len(data.Steps) < 2 {
				t.Fatalf("JSON has %d stages: %v", len(data.Steps), err)
			}
			tables := 0
			for _, stage := range data.Steps {
				for _, table := range stage.Tables {
					if !table.List {
						tables++
					}
				}
			}
			page, notes, latex := elements(t, printed(t, HTML, s)), rendered(t, printed(t, Markdown, s)), printed(t, LaTeX, s)
			if inMarkdown := strings.Count(notes, "<table>"); page["table"] != tables || inMarkdown != tables || strings.Count(latex, `\begin{tabular}`) < tables {
				t.Errorf("JSON has %d tables, HTML %d and Markdown %d", tables, page["table"], inMarkdown)
			}
			if n := page["svg"]; pictured != (n > 0) || strings.Count(notes, "<img") != n || strings.Count(latex, `\begin{tikzpicture}`) != n {
				t.Errorf("HTML has %d pictures, which does not fit the steps or the other formats", n)
			}
			if strings.Contains(latex[len(preamble):], `\uni{`) {
				t.Errorf("LaTeX cannot print %.20s", latex[len(preamble)+strings.Index(latex[len(preamble):], `\uni{`):])
			}
		})
	}
}

const hostile = "<script>x</script> \x1b[2J\u009b \\input{a} $b_c$ 5% & #1 ~ | *d* [e](f) `g` Größe дерево λ 日本"

// hostileSolution has that text in every place that a file can fill.
func hostileSolution() *sheet.Solution {
	h := hostile
	cell := sheet.Cell{Value: sheet.Value{Exact: h}, Corner: h}
	table := sheet.Table{ID: 1, Title: h + ".", Corner: h, Columns: []sheet.Column{{Name: h}}, Rows: []sheet.Row{{Label: "[" + h, Cells: []sheet.Cell{cell}}}}
	list := table
	list.ID, list.List = 2, true
	axis := sheet.Axis{Label: h, Max: 1}
	picture := &sheet.Picture{Title: `"` + h, X: axis, Y: axis, Shapes: []sheet.Shape{{Form: sheet.Dot, Points: []sheet.Point{{}}, Label: h}}}
	return &sheet.Solution{Title: h, Heading: h, Problem: h + "\n```\n\\end{verbatim}\n", Notes: []string{h, "> 1", "1. x"},
		Steps: []sheet.Step{{Stage: h, Prompt: h, Outcome: h, Board: sheet.Board{Tables: []sheet.Table{table, list}, Notes: []string{h}, Picture: picture}},
			{Kind: sheet.End, Stage: "Result"}},
		Result: sheet.Result{Message: h, Summary: h, Details: sheet.Record{{Name: h, Value: sheet.Word(h)}}}}
}

func TestTextStaysText(t *testing.T) {
	s := hostileSolution()
	for name, format := range map[string]func(io.Writer, *sheet.Solution) error{"text": Text, "json": JSON, "markdown": Markdown, "latex": LaTeX, "html": HTML} {
		if strings.ContainsAny(printed(t, format, s), "\x1b\u009b") {
			t.Errorf("%s has an escape sequence", name)
		}
	}
	if elements(t, printed(t, HTML, s))["script"] > 0 {
		t.Error("HTML has a script")
	}
	notes := rendered(t, printed(t, Markdown, s))
	for _, markup := range []string{"raw HTML", "<a ", "<em>d", "<code>g", "<blockquote", "<ol"} {
		if strings.Contains(notes, markup) {
			t.Errorf("Markdown gives %s", markup)
		}
	}
	if n := strings.Count(notes, "</td>"); n != 2 {
		t.Errorf("a Markdown row of 2 cells has %d", n)
	}
	for _, markup := range []string{`\input`, `\end{verbatim}`, " $b", "5%", " #1"} {
		if strings.Contains(printed(t, LaTeX, s)[len(preamble):], markup) {
			t.Errorf("LaTeX has %s", markup)
		}
	}
}

func TestLaTeXCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil || testing.Short() {
		t.Skip("needs pdflatex, and some seconds")
	}
	s := hostileSolution()
	for r := rune(' '); r < 0x500; r++ {
		s.Notes[0] += string(r) + " "
	}
	for r := range texCommands() {
		s.Notes[1] += string(r) + " "
	}
	s.Steps = append(s.Steps[:1], solved(t, "max z = x1 + x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 6").Steps...)
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "handout.tex"), []byte(printed(t, LaTeX, s)), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "pdflatex", "-draftmode", "-interaction=nonstopmode", "-halt-on-error", "handout.tex")
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out[max(0, len(out)-1000):])
	}
}

func TestTypeset(t *testing.T) {
	for text, want := range map[string]string{
		"3x1^2 - 2*y <= -4": "3x<sub>1</sub><sup>2</sup> − 2·y ≤ −4",
		"2x1x2*a*b":         "2x<sub>1</sub>x<sub>2</sub>·a·b",
		"e^(-x) + x^-0.5":   "e<sup>−x</sup> + x<sup>−0.5</sup>",
		"2^3^2":             "2^3^2",
		"2^x^2":             "2^x^2",
		"e^sin(x) + 2^x1":   "e^sin(x) + 2^x1",
		"1e-9 1e5 log10 S1": "1e-9 1e5 log10 S1",
		"x* is two-phase":   "x* is two-phase",
	} {
		if got := htmlMath(text); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
