// Package draw turns boards, pictures and prose into a grid of characters.
package draw

import (
	"io"
	"regexp"
	"strings"
	"sync"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// Style is the part that a piece of text plays.
type Style uint8

const (
	Normal Style = iota
	Faint
	Strong
	Italic
	Heading
	Math
	Good
	Bad
	Carried
	Accent
	Lit
	Active
	Struck
	Region
	styles
)

// Look is the palette and the character set.
type Look struct {
	ASCII  bool
	escape [styles]string
}

// NewLook uses only the 16 ANSI colours, which every theme keeps readable, and none if colour is false.
func NewLook(colour, ascii bool) *Look {
	r := lipgloss.NewRenderer(io.Discard)
	r.SetColorProfile(termenv.ANSI)
	plain := r.NewStyle()
	in := func(ansi string) lipgloss.Style {
		if !colour {
			return plain
		}
		return plain.Foreground(lipgloss.Color(ansi))
	}
	l := &Look{ASCII: ascii}
	for style, s := range map[Style]lipgloss.Style{
		Faint: plain.Faint(true), Strong: plain.Bold(true), Italic: plain.Italic(true), Heading: in("6").Bold(true), Math: in("6"),
		Good: in("2"), Bad: in("1").Bold(true), Carried: in("3"), Accent: in("5").Bold(true), Lit: in("6").Bold(true).Underline(true),
		Active: plain.Reverse(true), Struck: plain.Faint(true).Strikethrough(true), Region: in("2"),
	} {
		l.escape[style], _, _ = strings.Cut(s.Render("x"), "x")
	}
	return l
}

// PlainLook draws with no escape sequences and no symbols, for a screen reader or a pipe.
func PlainLook() *Look { return &Look{ASCII: true} }

var (
	typeset    = strings.NewReplacer("<=", "≤", ">=", "≥", "!=", "≠", "<->", "<->", "->", "→")
	raised     = strings.NewReplacer("^", "", "(", "", ")", "", "-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")
	exponent   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\^(?:-?\d+(?:\.\d)?|\(-\d+\))`) })
	root       = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`sqrt\(([\pL\d.]+)\)(\z|[^\pL\d(^])`) })
	product    = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`([\pL\d)'\]⁰¹²³⁴-⁹])\*([\pL\d(√])`) })
	spelledOut = strings.NewReplacer("≤", "<=", "≥", ">=", "≠", "!=", "→", "->", "←", "<-", "↔", "<->", "↑", "up", "↓", "down", "·", "*", "×", "x", "−", "-", "–", "-", "—", "-",
		"²", "^2", "³", "^3", "⁻¹", "^-1", "√", "sqrt", "∞", "inf", "≈", "~", "±", "+-", "′", "'", "″", "''", "’", "'", "‘", "'", "“", `"`, "”", `"`, "…", "...", "›", ">",
		"θ", "theta", "λ", "lambda", "μ", "mu", "η", "eta", "π", "pi", "δ", "delta", "Δ", "delta", "σ", "sigma", "α", "alpha", "β", "beta", "ε", "eps", "τ", "tau", "φ", "phi", "Φ", "Phi",
		"Σ", "sum", "∫", "integral", "∇", "grad ", "∂", "d", "£", "GBP ", "€", "EUR ", "é", "e")
)

// Text typesets the plain mathematics in s, or with ASCII spells its symbols out.
func (l *Look) Text(s string) string {
	switch {
	case l.ASCII && isASCII(s):
		return s
	case l.ASCII:
		return spelledOut.Replace(s)
	case classify(s)&mathSign == 0:
		return s
	}
	if strings.Contains(s, "sqrt(") {
		s = strings.ReplaceAll(root().ReplaceAllString(s, "√$1$2"), "sqrt(", "√(")
	}
	s = exponent().ReplaceAllStringFunc(typeset.Replace(s), func(power string) string {
		if strings.Contains(power, ".") {
			return power
		}
		return raised.Replace(power)
	})
	if strings.Contains(s, "*") {
		s = product().ReplaceAllString(product().ReplaceAllString(s, "$1·$2"), "$1·$2")
	}
	return s
}

// sized is Text with its width.
func (l *Look) sized(s string) (string, int) {
	if classify(s) == 0 {
		return s, len(s)
	}
	s = l.Text(s)
	return s, Width(s)
}

// class says what a text holds beyond plain letters and figures.
type class uint8

const (
	notASCII class = 1 << iota
	mathSign       // one that Text might replace
)

var classes = func() (table [256]class) {
	for b := range table {
		if b < ' ' || b > '~' {
			table[b] = notASCII
		} else if strings.IndexByte("<>!^*(", byte(b)) >= 0 {
			table[b] = mathSign
		}
	}
	return table
}()

// classify is asked of every cell in view, so it is one pass without branches.
func classify(s string) (c class) {
	for i := range len(s) {
		c |= classes[s[i]]
	}
	return c
}

// Or is the first symbol, or with ASCII the second.
func (l *Look) Or(unicode, ascii string) string {
	if l.ASCII {
		return ascii
	}
	return unicode
}

func isASCII(s string) bool { return classify(s)&notASCII == 0 }
