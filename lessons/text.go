package lessons

import (
	"html"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	tables "github.com/yuin/goldmark/extension/ast"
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
	p := parser.NewParser(parser.WithBlockParsers(parser.DefaultBlockParsers()...), parser.WithInlineParsers(parser.DefaultInlineParsers()...),
		parser.WithParagraphTransformers(util.Prioritized(extension.NewTableParagraphTransformer(), 200)))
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
		case *tables.Table:
			r.add(Block{Rows: r.table(n)}, depth)
		case *ast.Paragraph, *ast.TextBlock, *ast.Heading:
			r.add(Block{Runs: r.runs(n, Run{Strong: n.Kind() == ast.KindHeading})}, depth)
		}
	}
}

func (r *textReader) table(table ast.Node) (rows [][]string) {
	for row := table.FirstChild(); row != nil; row = row.NextSibling() {
		var cells []string
		for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
			text := ""
			for _, run := range r.runs(cell, Run{}) {
				text += strings.ReplaceAll(run.Text, `\|`, "|")
			}
			cells = append(cells, text)
		}
		rows = append(rows, cells)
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
