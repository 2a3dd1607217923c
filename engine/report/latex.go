package report

import (
	"cmp"
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

//go:embed preamble.tex
var preamble string

// LaTeX prints a solution as a whole document for pdflatex, with its pictures in TikZ.
func LaTeX(w io.Writer, s *sheet.Solution) error {
	p := &latexPrinter{}
	lay(p, s)
	_, err := io.WriteString(w, preamble+"\n"+p.String()+"\\end{document}\n")
	return err
}

type latexPrinter struct{ strings.Builder }

func (p *latexPrinter) paragraph(markup string) {
	if markup != "" {
		p.WriteString(markup + "\n\n")
	}
}

// lines sets markup as the lines of one paragraph.
func (p *latexPrinter) lines(markup ...string) { p.paragraph(joined("\\newline\n", markup...)) }

func (p *latexPrinter) title(title, subtitle string) {
	p.paragraph(command("section*", tex(title)))
	p.paragraph(tex(subtitle))
}

func (p *latexPrinter) heading(text string) { p.paragraph(command("subsection*", texMath(text))) }

// verbatim escapes each line, since text could end a verbatim environment.
func (p *latexPrinter) verbatim(lines []string) {
	p.WriteString("{\\ttfamily\\small\\setlength{\\parskip}{0pt}\n")
	for _, line := range lines {
		p.WriteString(`\mbox{}` + strings.ReplaceAll(tex(line), " ", `\ `) + "\\mbox{}\\par\n")
	}
	p.paragraph("}")
}

func (p *latexPrinter) note(text string) { p.paragraph(texMath(text)) }

func (p *latexPrinter) move(m move) {
	p.lines(joined(` $\rightarrow$ `, command("textit", texMath(m.prompt)), command("textbf", texMath(m.answer))), texMath(m.reason))
}

func texEntry(e entry) string {
	text := texMath(e.text)
	if e.pivot {
		text = command("fbox", text)
	}
	return command("corner", texMath(e.corner)) + strings.Repeat(`\hspace*{1em}`, e.depth) + text +
		command("tags", texMath(e.tags)) + when(e.corner != "", `\mbox{}`)
}

func (p *latexPrinter) caption(title string) {
	if title != "" {
		p.WriteString(command("textbf", texMath(title)) + "\\par\\nopagebreak\n")
	}
}

func (p *latexPrinter) legend(signs []sign) {
	if text := key(signs, true); text != "" {
		p.paragraph(`{\footnotesize ` + tex(text) + `}`)
	}
}

func (p *latexPrinter) list(title string, g grid, legend []sign) {
	p.caption(title)
	var lines []string
	for _, e := range g.statements() {
		lines = append(lines, `\hspace*{1em}`+texEntry(e))
	}
	p.lines(lines...)
	p.legend(legend)
}

// table cuts a big table into parts that fit a page, each with its headings and labels.
func (p *latexPrinter) table(title string, g grid, legend []sign) {
	const mostRows, mostColumns = 36, 16
	p.caption(title)
	from1 := func(n int) []int {
		indices := make([]int, n-1)
		for i := range indices {
			indices[i] = i + 1
		}
		return indices
	}
	for rows := range slices.Chunk(from1(len(g.entries)), mostRows) {
		for columns := range slices.Chunk(from1(len(g.prose)), mostColumns) {
			p.tabular(g, append([]int{0}, rows...), append([]int{0}, columns...))
		}
	}
	p.legend(legend)
}

func (p *latexPrinter) tabular(g grid, rows, columns []int) {
	cornered := slices.ContainsFunc(slices.Concat(g.entries...), func(e entry) bool { return e.corner != "" })
	p.WriteString(`\fit{\begin{tabular}{`)
	for k, j := range columns {
		p.WriteString(when(k == 1 || k > 0 && (g.ruledColumn[j] || cornered), "|") + cmp.Or(when(g.prose[j], "l"), "r"))
	}
	p.WriteString("}\n")
	for k, i := range rows {
		cells := make([]string, len(columns))
		for n, j := range columns {
			cells[n] = texEntry(g.entries[i][j])
		}
		p.WriteString(when(k == 1 || k > 0 && (g.ruledRow[i] || cornered), "\\hline\n") + strings.Join(cells, " & ") + " \\\\\n")
	}
	p.paragraph(`\end{tabular}}`)
}

func (p *latexPrinter) figure(picture *sheet.Picture) {
	p.caption(picture.Title)
	p.WriteString("\\begin{tikzpicture}[x=0.85pt, y=-0.85pt, line join=round, font=\\footnotesize, inner sep=1pt]\n")
	fmt.Fprintf(p, "\\useasboundingbox (0,0) rectangle (%g,%g);\n", drawingWidth, drawingHeight)
	defined := map[string]bool{}
	colour := func(hex string) string {
		if !defined[hex] {
			defined[hex] = true
			fmt.Fprintf(p, "\\definecolor{c%s}{HTML}{%[1]s}\n", hex)
		}
		return "c" + hex
	}
	d := draw(picture)
	for _, s := range d.strokes {
		points := make([]string, len(s.points))
		for i, at := range s.points {
			points[i] = when(i%8 == 7, "\n  ") + fmt.Sprintf("(%.1f,%.1f)", at.X, at.Y)
		}
		switch path, c := strings.Join(points, "--"), colour(s.colour); {
		case s.radius > 0:
			fmt.Fprintf(p, "\\fill[%s] %s circle[radius=%.1fpt];\n", c, path, 0.85*s.radius)
		case s.opacity > 0:
			fmt.Fprintf(p, "\\fill[%s, opacity=%g] %s--cycle;\n", c, s.opacity, path)
		default:
			fmt.Fprintf(p, "\\draw[%s, line width=%gpt%s] %s;\n", c, s.weight, when(s.dashed, ", dashed"), path)
		}
	}
	for _, l := range d.labels {
		c := colour(l.colour)
		fmt.Fprintf(p, "\\node[text=%s%s] at (%.1f,%.1f) {%s};\n", c, when(l.backed, ", fill=white"), l.at.X, l.at.Y, texMath(l.text))
	}
	p.paragraph(`\end{tikzpicture}`)
}

func (p *latexPrinter) result(facts []fact, message string) {
	var lines []string
	for _, f := range facts {
		lines = append(lines, command("textbf", tex(f.name)+":")+" "+texMath(f.value))
	}
	p.lines(lines...)
	p.note(message)
}
