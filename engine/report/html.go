package report

import (
	"cmp"
	_ "embed"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

//go:embed page.css
var styleSheet string

// HTML prints a solution as one page that needs no other file, with its pictures in SVG.
func HTML(w io.Writer, s *sheet.Solution) error {
	p := &htmlPrinter{}
	lay(p, s)
	return page(w, cmp.Or(s.Title, s.Heading), p.String())
}

func page(w io.Writer, title, body string) error {
	_, err := fmt.Fprintf(w, `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%s</title>
<style>
%s</style>
</head>
<body>
%s</body>
</html>
`, escape(title), styleSheet, body)
	return err
}

func escape(text string) string { return html.EscapeString(clean(text)) }

// element wraps markup, unless there is none. The tag may have attributes.
func element(tag, markup string) string {
	if markup == "" {
		return ""
	}
	name, _, _ := strings.Cut(tag, " ")
	return "<" + tag + ">" + markup + "</" + name + ">"
}

func classes(names ...string) string {
	list := joined(" ", names...)
	return when(list != "", ` class="`+list+`"`)
}

func htmlMath(text string) string { return scripted(text, "sub", "sup") }

// scripted typesets text with the given tags for indices and exponents.
func scripted(text, sub, sup string) string {
	var b strings.Builder
	typeset(text, func(run string, s script) {
		switch run = html.EscapeString(run); s {
		case subscript:
			run = element(sub, run)
		case superscript:
			run = element(sup, run)
		}
		b.WriteString(run)
	})
	return b.String()
}

type htmlPrinter struct{ strings.Builder }

func (p *htmlPrinter) put(tag, markup string) {
	if markup != "" {
		p.WriteString(element(tag, markup) + "\n")
	}
}

func (p *htmlPrinter) title(title, subtitle string) {
	p.put("h1", escape(title))
	p.put("p", escape(subtitle))
}

func (p *htmlPrinter) heading(text string) { p.put("h2", htmlMath(text)) }

func (p *htmlPrinter) verbatim(lines []string) {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escape(line)
	}
	p.put("pre", strings.Join(escaped, "\n"))
}

func (p *htmlPrinter) note(text string) { p.put("p", htmlMath(text)) }

func (p *htmlPrinter) move(m move) {
	ask := joined(" → ", element(`span class="ask"`, htmlMath(m.prompt)), element("b", htmlMath(m.answer)))
	p.put("p", joined("<br>", ask, htmlMath(m.reason)))
}

func htmlEntry(e entry) string {
	text := htmlMath(e.text)
	if e.pivot {
		text = element(`span class="pivot"`, text)
	}
	return element(`span class="corner"`, htmlMath(e.corner)) + strings.Repeat("&emsp;", e.depth) +
		joined(" ", text, element(`span class="tags"`, htmlMath(e.tags)))
}

func (p *htmlPrinter) captioned(class, title, markup string, legend []sign) {
	p.put("figure"+class, element("figcaption", htmlMath(title))+markup+element(`p class="aside"`, escape(key(legend, true))))
}

func (p *htmlPrinter) list(title string, g grid, legend []sign) {
	var items strings.Builder
	for _, e := range g.statements() {
		items.WriteString(element("li", htmlEntry(e)) + "\n")
	}
	p.captioned("", title, element("ul", items.String()), legend)
}

func (p *htmlPrinter) table(title string, g grid, legend []sign) {
	const longTable, wideTable = 25, 11 // rows that may break over pages, and columns that need small type
	rows := make([]string, len(g.entries))
	for i, row := range g.entries {
		for j, e := range row {
			tag := cmp.Or(when(i == 0 || j == 0, "th"), "td")
			class := classes(when(g.prose[j], "prose"), when(g.ruledColumn[j] || j == 1, "left"), when(e.corner != "", "cornered"))
			rows[i] += "<" + tag + class + ">" + htmlEntry(e) + "</" + tag + ">"
		}
		rows[i] = element("tr"+classes(when(g.ruledRow[i], "top")), rows[i]) + "\n"
	}
	p.captioned(classes(when(len(rows) > longTable, "long"), when(len(g.prose) > wideTable, "wide")), title,
		element("table", element("thead", rows[0])+element("tbody", strings.Join(rows[1:], ""))), legend)
}

func (p *htmlPrinter) figure(picture *sheet.Picture) {
	p.captioned("", picture.Title, svg(picture), nil)
}

func (p *htmlPrinter) result(facts []fact, message string) {
	var b strings.Builder
	for _, f := range facts {
		b.WriteString(element("p", element("b", escape(f.name)+":")+" "+htmlMath(f.value)) + "\n")
	}
	p.put(`div class="result"`, b.String()+element("p", htmlMath(message)))
}
