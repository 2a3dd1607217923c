package lessons

import (
	"cmp"
	"slices"
	"strings"
)

// Block is a paragraph, a code block or a table.
type Block struct {
	Runs   []Run      // of a paragraph
	Lines  []string   // of a code block
	Rows   [][]string // of a table, the header first
	Depth  int        // how many lists and quotes it lies in
	Marker string     // "-" or "2." on the first block of a list's item
}

// Run is a stretch of a paragraph in one style.
type Run struct {
	Text                 string
	Strong, Italic, Math bool
}

// textReader reads the part of Markdown that docs/lessons.md lists. A full parser's initialisation
// would take a quarter of what every command adds to a bare program's start.
type textReader struct {
	blocks  []Block
	open    Block    // the paragraph being read
	lines   []string // its lines
	indents []int    // where the text of each open list item starts
}

func parseText(lines []string) []Block {
	r := &textReader{}
	for i := 0; i < len(lines); i++ {
		line, quotes := unquote(strings.ReplaceAll(lines[i], "\t", "    "))
		text := strings.TrimSpace(line)
		indent := len(line) - len(strings.TrimLeft(line, " "))
		marker, rest := listMarker(text)
		title := strings.TrimLeft(text, "#")
		switch {
		case text == "" || len(text) > 2 && strings.Trim(text, "-") == "":
			r.flush()
		case strings.HasPrefix(text, "```"):
			fence := text[:len(text)-len(strings.TrimLeft(text, "`"))]
			r.begin(indent, quotes)
			for i++; i < len(lines) && strings.TrimSpace(lines[i]) != fence; i++ {
				r.open.Lines = append(r.open.Lines, strings.TrimPrefix(lines[i], line[:indent]))
			}
			r.flush()
		case indent >= 4 && len(r.lines)+len(r.indents) == 0:
			r.open.Lines = append(r.open.Lines, line[4:])
		case title != text && strings.HasPrefix(title, " "):
			r.begin(indent, quotes)
			r.open.Runs = inline(title[1:], Run{Strong: true})
			r.flush()
		case marker != "" && (len(r.lines) == 0 || len(r.indents) > 0 || marker == "-" || marker == "1."):
			r.begin(indent, quotes)
			r.indents = append(r.indents, indent+len(text)-len(rest))
			r.open.Depth, r.open.Marker, r.lines = r.open.Depth+1, marker, []string{rest}
		default:
			if len(r.lines) == 0 {
				r.begin(indent, quotes)
			}
			r.lines = append(r.lines, text)
		}
	}
	r.flush()
	return r.blocks
}

func unquote(line string) (_ string, quotes int) {
	for strings.HasPrefix(strings.TrimLeft(line, " "), ">") {
		line, quotes = strings.TrimPrefix(strings.TrimLeft(line, " ")[1:], " "), quotes+1
	}
	return line, quotes
}

// listMarker splits "- text" or "2. text". The marker is empty for any other line.
func listMarker(text string) (marker, rest string) {
	word, rest, _ := strings.Cut(text, " ")
	switch digits := strings.TrimRight(word, ".)"); {
	case rest == "":
	case word == "-" || word == "*" || word == "+":
		return "-", strings.TrimSpace(rest)
	case digits != "" && len(digits) == len(word)-1 && strings.Trim(digits, "0123456789") == "":
		return digits + ".", strings.TrimSpace(rest)
	}
	return "", text
}

// begin starts a block, inside the list items that its indent reaches.
func (r *textReader) begin(indent, quotes int) {
	r.flush()
	r.indents = slices.DeleteFunc(r.indents, func(at int) bool { return at > indent })
	r.open.Depth = len(r.indents) + quotes
}

func (r *textReader) flush() {
	if r.open.Rows = table(r.lines); r.open.Rows == nil && len(r.lines) > 0 {
		r.open.Runs = inline(strings.Join(r.lines, " "), Run{})
	}
	if cmp.Or(len(r.open.Runs), len(r.open.Lines), len(r.open.Rows)) > 0 {
		r.blocks = append(r.blocks, r.open)
	}
	r.open, r.lines = Block{}, nil
}

// table reads a paragraph that is a pipe table, or gives nil.
func table(lines []string) (rows [][]string) {
	if len(lines) < 2 || !strings.Contains(lines[1], "|") || strings.Trim(lines[1], "|-: \t") != "" {
		return nil
	}
	for _, line := range slices.Delete(lines, 1, 2) {
		cells := strings.Split(strings.Trim(strings.ReplaceAll(strings.TrimSpace(line), `\|`, "\x00"), "|"), "|")
		row := make([]string, len(append(rows, cells)[0]))
		for j := range min(len(row), len(cells)) {
			row[j] = strings.NewReplacer("\x00", "|", "`", "", "**", "", "\t", " ").Replace(strings.TrimSpace(cells[j]))
		}
		rows = append(rows, row)
	}
	return rows
}
