// Package report prints solutions, as text, JSON, Markdown, LaTeX and HTML, and markings, as text, JSON, CSV and HTML.
//
// Whatever came from a user's file stays text: it is never markup, a spreadsheet's formula or a terminal's escape sequence.
package report

import (
	"io"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// measure is the width to which prose is wrapped.
const measure = 79

// Error prints an error for a terminal. If that fails there is nowhere left to say so.
func Error(w io.Writer, err error) {
	lines := strings.Split(strings.TrimSpace(err.Error()), "\n")
	for i, line := range lines {
		lines[i] = clean(line)
	}
	_, _ = io.WriteString(w, strings.Join(lines, "\n")+"\n")
}

// clean makes text one line that does nothing to a terminal.
func clean(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case ' ' <= r && r <= '~':
			return r
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return '?'
		}
		return r
	}, text)
}

// width is how many columns of a terminal the text takes, whatever the locale.
func width(text string) int {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return len(text)
	}
	return new(runewidth.Condition).StringWidth(text)
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// wrap breaks text into lines, with a lead before the first and the rest indented to match.
func wrap(lead, text string) string {
	var b strings.Builder
	b.WriteString(lead)
	indent := width(lead)
	at := indent
	for i, word := range strings.Fields(clean(text)) {
		switch {
		case i == 0:
		case at+1+width(word) > measure:
			b.WriteString("\n" + spaces(indent))
			at = indent
		default:
			b.WriteByte(' ')
			at++
		}
		b.WriteString(word)
		at += width(word)
	}
	return b.String() + "\n"
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}
