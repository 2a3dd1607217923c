package lessons

import (
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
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

type textReader struct {
	source []byte
	blocks []Block
	marker string
}

func parseText(lines []string) []Block {
	r := &textReader{source: []byte(strings.Join(lines, "\n"))}
	p := parser.NewParser(parser.WithBlockParsers(parser.DefaultBlockParsers()...), parser.WithInlineParsers(parser.DefaultInlineParsers()...))
	r.children(p.Parse(text.NewReader(r.source)), 0)
	return r.blocks
}

func (r *textReader) add(b Block, depth int) {
	b.Depth, b.Marker, r.marker = depth, r.marker, ""
	r.blocks = append(r.blocks, b)
}

func (r *textReader) children(parent ast.Node, depth int) {
	for node, index := parent.FirstChild(), 0; node != nil; node, index = node.NextSibling(), index+1 {
		switch n := node.(type) {
		case *ast.List:
			r.children(n, depth)
		case *ast.ListItem:
			if r.marker = "-"; parent.(*ast.List).IsOrdered() {
				r.marker = strconv.Itoa(parent.(*ast.List).Start+index) + "."
			}
			r.children(n, depth+1)
		case *ast.Blockquote:
			r.children(n, depth+1)
		case *ast.FencedCodeBlock, *ast.CodeBlock:
			r.add(Block{Lines: strings.Split(strings.TrimRight(string(n.Lines().Value(r.source)), "\n"), "\n")}, depth)
		case *ast.Paragraph, *ast.TextBlock, *ast.Heading:
			if rows := table(strings.Split(strings.TrimSpace(string(n.Lines().Value(r.source))), "\n")); rows != nil {
				r.add(Block{Rows: rows}, depth)
			} else {
				r.add(Block{Runs: r.runs(n, Run{Strong: n.Kind() == ast.KindHeading})}, depth)
			}
		}
	}
}

// table reads a paragraph that is a pipe table, or gives nil. goldmark's own reader of these
// lies in a package whose initialisation would slow the start of every command.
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

func (r *textReader) runs(parent ast.Node, style Run) (runs []Run) {
	for node := parent.FirstChild(); node != nil; node = node.NextSibling() {
		inner := style
		switch n := node.(type) {
		case *ast.Text:
			if inner.Text = string(n.Value(r.source)); !style.Math {
				inner.Text = clean(html.UnescapeString(string(util.UnescapePunctuations([]byte(inner.Text)))))
			}
			if n.SoftLineBreak() || n.HardLineBreak() {
				inner.Text += " "
			}
		case *ast.RawHTML: // "a <b and c> d" is mathematics here
			inner.Text = string(n.Segments.Value(r.source))
		case *ast.AutoLink:
			inner.Text = string(n.Label(r.source))
		case *ast.CodeSpan:
			inner.Math = true
		case *ast.Emphasis:
			inner.Strong, inner.Italic = style.Strong || n.Level > 1, style.Italic || n.Level == 1
		}
		if inner.Text = strings.NewReplacer("\n", " ", "\t", " ").Replace(inner.Text); inner.Text != "" {
			runs = append(runs, inner)
		} else {
			runs = append(runs, r.runs(node, inner)...)
		}
	}
	return runs
}
