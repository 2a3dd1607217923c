package screen

import (
	"slices"
	"strings"

	"github.com/ortutor/ortutor/tui/internal/draw"
)

// typeset is a text as it was last set, since setting it is dear for a big problem.
type typeset struct {
	look        *draw.Look
	parts       []string
	width, most int
	lines       []string // styled
}

func (h *typeset) set(layout func(*draw.Look, []string, int, int) []draw.Line, l *draw.Look, parts []string, width, most int) []string {
	if l != h.look || width != h.width || most != h.most || !slices.Equal(parts, h.parts) {
		*h = typeset{look: l, parts: parts, width: width, most: most}
		for _, line := range layout(l, parts, width, most) {
			f := l.NewFrame(width+1, 1)
			f.Lines(draw.Box{X: 1, W: width, H: 1}, []draw.Line{line})
			h.lines = append(h.lines, f.String())
		}
	}
	return h.lines
}

// statement sets the problem's lines side by side, in at most so many lines.
func statement(l *draw.Look, parts []string, width, most int) (lines []draw.Line) {
	const more = "(f3 for all)"
	line := ""
	for i, part := range parts {
		part = l.Text(part[:min(len(part), 8*width)])
		room := width
		if len(lines) == most-1 && i < len(parts)-1 {
			room -= len(more) + 1
		}
		switch {
		case line == "":
			line = l.Cut(part, room)
		case draw.Width(line)+4+draw.Width(part) <= room:
			line += "    " + part
		case len(lines) == most-1:
			return append(lines, draw.Line{{Text: l.Cut(line, width-len(more)-1), Style: draw.Math}, {Text: " " + more, Style: draw.Faint}})
		default:
			lines, line = append(lines, draw.Line{{Text: line, Style: draw.Math}}), l.Cut(part, width)
		}
	}
	if line != "" {
		lines = append(lines, draw.Line{{Text: line, Style: draw.Math}})
	}
	return lines
}

// noteLines gives each note its own lines or, if that takes more than most, runs them together.
func noteLines(l *draw.Look, notes []string, width, most int) (lines []draw.Line) {
	for _, note := range notes[:min(len(notes), most+1)] {
		lines = append(lines, l.Wrap(width, draw.Span{Text: note})...)
	}
	if len(lines) > most {
		lines = l.Wrap(width, draw.Span{Text: strings.Join(notes[:min(len(notes), 8*most)], " \u00a0|\u00a0 ")})
	}
	if len(lines) > most {
		lines = append(lines[:most-1], draw.Line{{Text: "(f4 for all the notes)", Style: draw.Faint}})
	}
	return lines
}
