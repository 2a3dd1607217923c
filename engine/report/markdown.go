package report

import (
	"encoding/base64"
	"fmt"
	"io"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

// Markdown prints a solution as Markdown with pipe tables. Its pictures are inside it, at the end, as data addresses.
func Markdown(w io.Writer, s *sheet.Solution) error {
	p := &markdownPrinter{}
	lay(p, s)
	for i, picture := range p.pictures {
		p.block(fmt.Sprintf("[picture%d]: data:image/svg+xml;base64,%s", i+1, base64.StdEncoding.EncodeToString([]byte(svg(picture)))))
	}
	_, err := io.WriteString(w, strings.TrimSuffix(p.String(), "\n"))
	return err
}

type markdownPrinter struct {
	strings.Builder
	pictures []*sheet.Picture
}

// markdown escapes text inside a line. A "<" that can only be a relation is left as it is.
func markdown(text string) string {
	var b strings.Builder
	text = strings.TrimSpace(clean(text))
	for i, r := range text {
		switch {
		case r == '<' && !strings.HasPrefix(text[i:], "<= ") && !strings.HasPrefix(text[i:], "< "):
			b.WriteString("&lt;")
		case strings.ContainsRune("\\`*_[]|~^$#&", r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// paragraph escapes text that starts a line, where it might also open a list or a quotation.
func paragraph(text string) string {
	text = markdown(text)
	rest := strings.TrimLeft(text, "0123456789")
	if strings.IndexAny(text, "-+>=") == 0 || strings.HasPrefix(rest+" ", ". ") || strings.HasPrefix(rest+" ", ") ") {
		return text[:len(text)-len(rest)] + `\` + rest
	}
	return text
}

func emphasised(with, text string) string {
	if text = markdown(text); text == "" {
		return ""
	}
	return with + text + with
}

func (p *markdownPrinter) block(text string) {
	if text != "" {
		p.WriteString(text + "\n\n")
	}
}

func (p *markdownPrinter) title(title, subtitle string) {
	p.block("# " + markdown(title))
	p.note(subtitle)
}

func (p *markdownPrinter) heading(text string) { p.block("## " + markdown(text)) }

// verbatim indents, since text could close a fence.
func (p *markdownPrinter) verbatim(lines []string) {
	for _, line := range lines {
		p.WriteString("    " + clean(line) + "\n")
	}
	p.WriteString("\n")
}

func (p *markdownPrinter) note(text string) { p.block(paragraph(text)) }

func (p *markdownPrinter) move(m move) {
	p.block(joined(" ", emphasised("*", m.prompt), labelled("→ ", emphasised("**", m.answer))) + labelled("  \n", paragraph(m.reason)))
}

func (p *markdownPrinter) list(title string, g grid, legend []sign) {
	p.block(emphasised("**", title))
	var lines []string
	for _, e := range g.statements() {
		lines = append(lines, spaces(2*e.depth)+"- "+paragraph(e.String()))
	}
	p.block(strings.Join(lines, "\n"))
	p.note(key(legend, false))
}

func (p *markdownPrinter) table(title string, g grid, legend []sign) {
	p.block(emphasised("**", title))
	for i, row := range g.entries {
		for _, e := range row {
			p.WriteString("| " + strings.Repeat("&emsp;", e.depth) + markdown(joined(" ", e.braced(), e.String())) + " ")
		}
		if p.WriteString("|\n"); i > 0 {
			continue
		}
		for _, prose := range g.prose {
			if prose {
				p.WriteString("| :-- ")
			} else {
				p.WriteString("| --: ")
			}
		}
		p.WriteString("|\n")
	}
	p.WriteString("\n")
	p.note(key(legend, false))
}

func (p *markdownPrinter) figure(picture *sheet.Picture) {
	p.pictures = append(p.pictures, picture)
	p.block(fmt.Sprintf("![%s][picture%d]", markdown(picture.Title), len(p.pictures)))
}

func (p *markdownPrinter) result(facts []fact, message string) {
	var lines []string
	for _, f := range facts {
		lines = append(lines, "- "+emphasised("**", f.name+":")+" "+markdown(f.value))
	}
	p.block(strings.Join(lines, "\n"))
	p.note(message)
}
