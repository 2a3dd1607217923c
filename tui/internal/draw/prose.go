package draw

import (
	"strings"

	"github.com/ortutor/ortutor/lessons"
)

// Span is text in one style.
type Span struct {
	Text  string
	Style Style
}

// Line is spans from left to right.
type Line []Span

// Lines writes as many lines as fit in the box.
func (f *Frame) Lines(box Box, lines []Line) {
	for i, line := range lines[:max(0, min(len(lines), box.H))] {
		x := box.X
		for _, span := range line {
			x = f.Put(x, box.Y+i, f.Cut(span.Text, box.X+box.W-x), span.Style)
		}
	}
}

// glue is a space at which a line does not break.
const glue = "\u00a0"

// relations keeps a name with its value, as in "x = 3", on one line.
var relations = strings.NewReplacer(" = ", glue+"="+glue, " ≤ ", glue+"≤"+glue, " ≥ ", glue+"≥"+glue, " <= ", glue+"<="+glue, " >= ", glue+">="+glue)

// Wrap typesets the spans and breaks them into lines. A short formula is kept on one line.
func (l *Look) Wrap(width int, spans ...Span) []Line {
	width = max(width, 2)
	var (
		lines       []Line
		line, word  Line
		used, reach int
	)
	flush := func() {
		if used > 0 && used+1+reach > width {
			lines, line, used = append(lines, line), nil, 0
		}
		if used > 0 && reach > 0 {
			line, used = append(line, Span{" ", Normal}), used+1
		}
		line, used, word, reach = append(line, word...), used+reach, nil, 0
	}
	for _, span := range spans {
		text := l.Text(span.Text)
		if span.Style == Math && Width(text) < width/2 {
			text = strings.ReplaceAll(text, " ", glue)
		} else if strings.ContainsAny(text, "=≤≥") {
			text = relations.Replace(text)
		}
		for i, part := range strings.Split(text, " ") {
			if i > 0 {
				flush()
			}
			for part = strings.ReplaceAll(part, glue, " "); reach+Width(part) > width; {
				head, rest := split(part, width-reach)
				if head == "" && reach == 0 {
					break
				}
				word, reach, part = append(word, Span{head, span.Style}), width, rest
				flush()
			}
			word, reach = append(word, Span{part, span.Style}), reach+Width(part)
		}
	}
	if flush(); used > 0 {
		lines = append(lines, line)
	}
	return lines
}

// Hang wraps the spans after a marker, with the later lines indented to match.
func (l *Look) Hang(width int, marker Span, spans ...Span) []Line {
	lines := l.Wrap(width-Width(marker.Text), spans...)
	for i := range lines {
		lines[i] = append(Line{marker}, lines[i]...)
		marker = Span{strings.Repeat(" ", Width(marker.Text)), Normal}
	}
	return lines
}

// Verbatim keeps the lines and the spaces of a text.
func (l *Look) Verbatim(text string, style Style) (lines []Line) {
	for line := range strings.Lines(text) {
		line = strings.ReplaceAll(strings.TrimRight(line, "\n"), "\t", "    ")
		if l.ASCII {
			line = l.Text(line)
		}
		lines = append(lines, Line{{line, style}})
	}
	return lines
}

// Prose lays out a lesson's text.
func (l *Look) Prose(width int, blocks []lessons.Block) (lines []Line) {
	for i, b := range blocks {
		if i > 0 && (b.Marker == "" || blocks[i-1].Marker == "") {
			lines = append(lines, nil)
		}
		indent := strings.Repeat("   ", min(b.Depth, 4))
		if b.Marker != "" {
			marker := strings.Replace(b.Marker, "-", l.Or(" •", " -"), 1) + " "
			indent = indent[:max(0, len(indent)-Width(marker))] + marker
		}
		var spans []Span
		for _, run := range b.Runs {
			spans = append(spans, Span{run.Text, styleOf(run)})
		}
		lines = append(lines, l.Hang(width, Span{indent, Normal}, spans...)...)
		for _, line := range b.Lines {
			lines = append(lines, Line{{indent + "   " + l.Text(strings.ReplaceAll(line, "\t", "    ")), Math}})
		}
		lines = append(lines, l.grid(width, b.Rows)...)
	}
	return lines
}

func styleOf(run lessons.Run) Style {
	switch {
	case run.Math:
		return Math
	case run.Strong:
		return Strong
	case run.Italic:
		return Italic
	}
	return Normal
}

// grid lays out a table of words. The widest columns wrap until it fits.
func (l *Look) grid(width int, rows [][]string) (lines []Line) {
	if len(rows) == 0 {
		return nil
	}
	widths, total := make([]int, len(rows[0])), 0
	for j := range widths {
		for _, row := range rows {
			widths[j] = max(widths[j], Width(l.Text(row[j])))
		}
		total += widths[j] + 2
	}
	for ; total > max(width, 6*len(widths)); total-- {
		widest := 0
		for j := range widths {
			if widths[j] > widths[widest] {
				widest = j
			}
		}
		widths[widest]--
	}
	for i, row := range rows {
		top, left := len(lines), 2
		for j, w := range widths {
			for k, part := range l.Wrap(w, Span{row[j], map[bool]Style{true: Strong}[i == 0]}) {
				if top+k == len(lines) {
					lines = append(lines, nil)
				}
				pad := Span{strings.Repeat(" ", max(0, left-lines[top+k].Width())), Normal}
				lines[top+k] = append(append(lines[top+k], pad), part...)
			}
			left += w + 2
		}
		if i == 0 {
			lines = append(lines, Line{{"  " + strings.Repeat(l.Or("─", "-"), total-2), Faint}})
		}
	}
	return lines
}

// Width is how many columns the line takes.
func (line Line) Width() (width int) {
	for _, span := range line {
		width += Width(span.Text)
	}
	return width
}

// Print gives lines as plain text, each with its newline.
func Print(lines []Line) string {
	var b strings.Builder
	for _, line := range lines {
		text := ""
		for _, span := range line {
			text += span.Text
		}
		b.WriteString(strings.TrimRight(text, " ") + "\n")
	}
	return b.String()
}
