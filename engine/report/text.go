package report

import (
	"io"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

// Text prints a solution as plain text, without its pictures.
func Text(w io.Writer, s *sheet.Solution) error {
	p := &textPrinter{}
	lay(p, s)
	_, err := io.WriteString(w, p.String())
	return err
}

type textPrinter struct {
	strings.Builder
	apart bool // what was last printed needs an empty line after it
	fresh bool // nothing has been printed since a heading
	moved bool // a note now belongs to the move above it
}

// begin starts a block. One that stands apart has an empty line on both sides.
func (p *textPrinter) begin(apart bool) {
	if (apart || p.apart) && !p.fresh {
		p.WriteByte('\n')
	}
	p.apart, p.fresh = apart, false
}

func (p *textPrinter) line(text string) { p.WriteString(strings.TrimRight(text, " ") + "\n") }

func (p *textPrinter) prose(lead, text string) {
	if text != "" {
		p.WriteString(wrap(lead, text))
	}
}

func (p *textPrinter) title(title, subtitle string) {
	p.prose("", title)
	p.line(strings.Repeat("=", min(width(title), measure)))
	p.prose("", subtitle)
}

func (p *textPrinter) heading(text string) {
	p.line("\n" + clean(text))
	p.line(strings.Repeat("-", width(text)))
	p.fresh = true
}

func (p *textPrinter) verbatim(lines []string) {
	p.begin(true)
	for _, line := range lines {
		p.line("  " + clean(line))
	}
}

func (p *textPrinter) note(text string) {
	p.moved = p.moved && !p.apart && !p.fresh
	p.begin(false)
	p.prose("  "+when(p.moved, "  "), text)
}

func (p *textPrinter) move(m move) {
	p.begin(false)
	p.prose("  ", joined(" -> ", m.prompt, m.answer))
	p.prose("    ", m.reason)
	p.moved = true
}

func (p *textPrinter) list(title string, g grid, legend []sign) {
	p.begin(true)
	p.prose("  ", title)
	for _, e := range g.statements() {
		p.prose(spaces(4+2*e.depth), e.String())
	}
	p.prose("    ", key(legend, false))
}

func (p *textPrinter) table(title string, g grid, legend []sign) {
	p.begin(true)
	p.prose("  ", title)
	lines, rule := make([]string, len(g.entries)), ""
	for j, ruled := range g.ruledColumn {
		gap, crossing := "  ", "--"
		if j == 0 {
			gap, crossing = "", ""
		} else if ruled || j == 1 {
			gap, crossing = " | ", "-+-"
		}
		texts := g.column(j)
		for i, text := range texts {
			lines[i] += gap + text
		}
		rule += crossing + strings.Repeat("-", width(texts[0]))
	}
	for i, line := range lines {
		if g.ruledRow[i] {
			p.line("    " + rule)
		}
		p.line("    " + line)
	}
	p.prose("    ", key(legend, false))
}

// column sets a column in texts of one width. Corners stand at the left and signs hang at the right, so that digits line up.
func (g grid) column(j int) []string {
	const corner, value, signs = 0, 1, 2
	parts := make([][3]string, len(g.entries))
	var widths [3]int
	for i, row := range g.entries {
		e := row[j]
		parts[i] = [3]string{clean(e.braced()), spaces(2*e.depth) + clean(e.text), labelled(" ", e.tags)}
		if e.corner != "" {
			parts[i][corner] += " "
		}
		if e.pivot {
			parts[i][value], parts[i][signs] = pivotSign.before+parts[i][value], pivotSign.after+parts[i][signs]
		}
		if g.prose[j] {
			parts[i][value], parts[i][signs] = parts[i][value]+parts[i][signs], ""
		}
		for k, part := range parts[i] {
			widths[k] = max(widths[k], width(part))
		}
	}
	texts := make([]string, len(parts))
	for i, part := range parts {
		for k, text := range part {
			if pad := spaces(widths[k] - width(text)); k == value && !g.prose[j] {
				texts[i] += pad + text
			} else {
				texts[i] += text + pad
			}
		}
	}
	return texts
}

func (p *textPrinter) figure(*sheet.Picture) {}

func (p *textPrinter) result(facts []fact, message string) {
	p.begin(true)
	for _, f := range facts {
		p.prose("  "+clean(f.name)+": ", f.value)
	}
	p.prose("  ", message)
}
