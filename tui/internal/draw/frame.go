package draw

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Box is a rectangle of a frame.
type Box struct{ X, Y, W, H int }

// Holds reports whether the point is in the box.
func (b Box) Holds(x, y int) bool { return b.X <= x && x < b.X+b.W && b.Y <= y && y < b.Y+b.H }

type glyph struct {
	r     rune // 0 for a space, covered for the second half of a wide character, and below that an index of clusters
	style Style
}

const covered = -1

// Frame is a screenful of characters. Whatever falls outside it is dropped, so no frame outgrows its window.
type Frame struct {
	*Look
	W, H     int
	glyphs   []glyph
	clusters []string
	wide     bool        // it has a wide character, which must not be cut in two
	embedded []embedding // by row
}

type embedding struct {
	text  string
	width int
}

// NewFrame returns an empty frame.
func (l *Look) NewFrame(w, h int) *Frame {
	w, h = max(w, 0), max(h, 0)
	return &Frame{Look: l, W: w, H: h, glyphs: make([]glyph, w*h), embedded: make([]embedding, h)}
}

// Width is how many columns the text takes.
func Width(s string) int {
	if isASCII(s) {
		return len(s)
	}
	if isNarrow(s) {
		return utf8.RuneCountInString(s)
	}
	return uniseg.StringWidth(s)
}

// isNarrow reports whether s has only the letters and signs that ortutor itself draws, each of which takes one column.
func isNarrow(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool {
		return !(' ' <= r && r <= '~' || '°' <= r && r <= 'ÿ' || 'Α' <= r && r <= 'ω' || '←' <= r && r <= '⋿' || '─' <= r && r <= '●' || r == '✓' || r == '✗' || r == '›')
	})
}

func (f *Frame) set(x, y int, g glyph) {
	if x < 0 || x >= f.W || y < 0 || y >= f.H {
		return
	}
	i := y*f.W + x
	if f.wide = f.wide || g.r == covered; f.wide {
		if f.glyphs[i].r == covered && x > 0 && g.r != covered {
			f.glyphs[i-1].r = 0
		}
		if x+1 < f.W && f.glyphs[i+1].r == covered {
			f.glyphs[i+1].r = 0
		}
	}
	f.glyphs[i] = g
}

// Empty reports whether nothing but a space is at that place.
func (f *Frame) Empty(x, y int) bool {
	return Box{0, 0, f.W, f.H}.Holds(x, y) && (f.glyphs[y*f.W+x].r == 0 || f.glyphs[y*f.W+x].r == ' ')
}

// Put writes text as it stands, without control characters, and returns the column after it.
func (f *Frame) Put(x, y int, text string, style Style) int {
	ascii := isASCII(text)
	if ascii && !f.wide && x >= 0 && x+len(text) <= f.W && y >= 0 && y < f.H {
		row := f.glyphs[y*f.W+x:][:len(text)]
		for i := range row {
			row[i] = glyph{rune(text[i]), style}
		}
		return x + len(text)
	}
	if ascii || isNarrow(text) {
		for _, r := range text {
			f.set(x, y, glyph{r, style})
			x++
		}
		return x
	}
	for state := -1; text != ""; {
		var cluster string
		var width int
		cluster, text, width, state = uniseg.FirstGraphemeClusterInString(text, state)
		r := []rune(cluster)[0]
		if width == 0 || unicode.IsControl(r) || x < 0 || x+width > f.W {
			x += width
			continue
		}
		if rightToLeft(cluster) && !rightToLeft(strings.TrimLeft(text, " ")) {
			cluster += "\u200e" // keeps a terminal from turning the numbers after it round
		}
		if len(cluster) > len(string(r)) {
			f.clusters = append(f.clusters, cluster)
			r = covered - rune(len(f.clusters))
		}
		for i := range width {
			f.set(x+i, y, glyph{r, style})
			r = covered
		}
		x += width
	}
	return x
}

func rightToLeft(s string) bool {
	for _, r := range s {
		return r >= 0x590 && unicode.In(r, unicode.Hebrew, unicode.Arabic)
	}
	return false
}

// Cut shortens text to at most width columns, and shows that it did.
func (l *Look) Cut(text string, width int) string {
	if Width(text) <= width {
		return text
	}
	head, _ := split(text, width-1)
	if width < 1 {
		return ""
	}
	return head + l.Or("…", ">")
}

// split cuts text after at most width columns.
func split(text string, width int) (head, rest string) {
	rest = text
	for state := -1; rest != ""; {
		_, after, w, next := uniseg.FirstGraphemeClusterInString(rest, state)
		if width -= w; width < 0 {
			break
		}
		rest, state = after, next
	}
	return text[:len(text)-len(rest)], rest
}

// Embed puts a line that is already styled at the left edge. It is exactly width wide, unless it takes the whole row.
func (f *Frame) Embed(y int, text string, width int) {
	if 0 <= y && y < f.H {
		f.embedded[y] = embedding{text, min(width, f.W)}
	}
}

func (f *Frame) String() string {
	b := make([]byte, 0, f.W*f.H)
	for y := range f.H {
		if b = f.appendRow(b, y); y < f.H-1 {
			b = append(b, '\n')
		}
	}
	return string(b)
}

const reset = "\x1b[0m"

func (f *Frame) appendRow(b []byte, y int) []byte {
	b = append(b, f.embedded[y].text...)
	row, style, open := f.glyphs[y*f.W+f.embedded[y].width:(y+1)*f.W], Normal, ""
	for n := len(row); n > 0 && (row[n-1].r == 0 || row[n-1] == glyph{' ', Normal}); n-- {
		row = row[:n-1]
	}
	for _, g := range row {
		if g.style != style {
			if style = g.style; f.escape[style] != open {
				if open != "" {
					b = append(b, reset...)
				}
				open = f.escape[style]
				b = append(b, open...)
			}
		}
		switch {
		case uint32(g.r) < utf8.RuneSelf:
			b = append(b, max(byte(g.r), ' '))
		case g.r > 0:
			b = utf8.AppendRune(b, g.r)
		case g.r < covered:
			b = append(b, f.clusters[covered-g.r-1]...)
		}
	}
	if open != "" {
		b = append(b, reset...)
	}
	return b
}
