package sheet

import (
	"strconv"
	"strings"
)

// InputError is bad input, with its place and remedy.
type InputError struct {
	File         string
	Line, Column int    // count from 1; 0 if the fault has no one place
	Source       string // the line
	Cause        string
	Remedy       string
}

// Error gives "file:line:column: cause", the line with a caret, and the remedy.
func (e *InputError) Error() string {
	var b strings.Builder
	if e.File != "" {
		b.WriteString(e.File + ":")
	}
	if e.Line > 0 {
		b.WriteString(strconv.Itoa(e.Line) + ":" + strconv.Itoa(e.Column) + ":")
	}
	if b.Len() > 0 {
		b.WriteByte(' ')
	}
	b.WriteString(e.Cause)
	if line := []rune(strings.ReplaceAll(e.Source, "\t", " ")); len(line) > 0 && e.Column > 0 {
		const reach = 60
		at := min(e.Column-1, len(line))
		from := max(0, at-reach)
		b.WriteString("\n  " + string(line[from:min(len(line), at+reach)]))
		b.WriteString("\n  " + strings.Repeat(" ", at-from) + "^")
	}
	if e.Remedy != "" {
		b.WriteString("\n" + e.Remedy)
	}
	return b.String()
}
