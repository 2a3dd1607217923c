package lessons

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// reach is how far a closing mark is looked for, so that a paragraph of stray marks is read in linear time.
const reach = 1000

// inline cuts a paragraph into runs at `mathematics`, **bold** and *italics*. A link keeps its text.
func inline(text string, style Run) (runs []Run) {
	var plain strings.Builder
	add := func(inner ...Run) {
		if style.Text = plain.String(); style.Text != "" {
			runs = append(runs, style)
		}
		plain.Reset()
		runs = append(runs, inner...)
	}
	for i := 0; i < len(text); {
		rest, inner := text[i:min(len(text), i+reach)], style
		mark := rest[:len(rest)-len(strings.TrimLeft(rest, rest[:1]))]
		before, _ := utf8.DecodeLastRuneInString(text[:i])
		label, address, linked := "", "", rest[0] == '['
		if linked {
			label, address, linked = strings.Cut(rest[1:], "](")
		}
		switch c := rest[0]; {
		case c == '\\' && len(rest) > 1 && strings.ContainsRune("\\`*_[]|<>#+-.", rune(rest[1])):
			plain.WriteByte(rest[1])
			i += 2
		case c == '`' && strings.Contains(rest[len(mark):], mark):
			inner.Text, _, _ = strings.Cut(rest[len(mark):], mark)
			i, inner.Math = i+len(inner.Text)+2*len(mark), true
			add(inner)
		case (c == '*' || c == '_') && !isWordy(before) && closing(rest, mark) > 0:
			inner.Strong, inner.Italic = style.Strong || len(mark) > 1, style.Italic || len(mark) != 2
			add(inline(rest[len(mark):closing(rest, mark)], inner)...)
			i += closing(rest, mark) + len(mark)
		case linked && !strings.ContainsAny(label, "[]") && strings.Contains(address, ")"):
			add(inline(label, inner)...)
			i += len(label) + strings.Index(address, ")") + len("[]()")
		default:
			plain.WriteByte(c)
			i++
		}
	}
	add()
	return runs
}

func isWordy(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '*' || r == '_' }

// closing finds the mark that ends the emphasis at the start of text, or gives -1. A product such as a*b is no emphasis.
func closing(text, mark string) int {
	inMath := false
	for i := len(mark); len(mark) <= 3 && i < len(text) && text[len(mark)] != ' '; i++ {
		inMath = inMath != (text[i] == '`')
		if after, _ := utf8.DecodeRuneInString(text[min(len(text), i+len(mark)):]); !inMath && i > len(mark) &&
			strings.HasPrefix(text[i:], mark) && text[i-1] != ' ' && text[i-1] != mark[0] && !isWordy(after) {
			return i
		}
	}
	return -1
}
