package source

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Clean drops what cannot be seen, so that no control character reaches a terminal,
// and turns every kind of space but the tab into a plain one.
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || ' ' <= r && r <= '~':
			return r
		case unicode.IsSpace(r):
			return ' '
		case unicode.In(r, unicode.Cc, unicode.Cf):
			return -1
		}
		return r
	}, text)
}

var symbols = map[rune]string{
	'−': "-", '–': "-", '—': "-", '×': "*", '·': "*", '÷': "/", '≤': "<=", '≥': ">=",
	'π': " pi ", '′': "'", '″': "''", '’': "'", '²': "^2", '³': "^3", '∞': "inf",
}

// Math rewrites typeset mathematics as the plain text that the parsers read.
func (s Span) Math() Span {
	if isASCII(s.String()) {
		return s
	}
	return s.Rewrite(func(rest string) (int, string) {
		r, n := utf8.DecodeRuneInString(rest)
		if with, ok := symbols[r]; ok {
			return n, with
		}
		return 0, ""
	})
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Fold gives the form in which two spellings of a heading or label compare equal.
func Fold(name string) string {
	if !isASCII(name) {
		name = Typed(name).Math().String()
	}
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '_' || r == '{' || r == '}' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}
