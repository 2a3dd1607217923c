package report

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

// section is one stage of a solution. A solution's sections are its outline, which every format prints.
type section struct {
	stage  string
	blocks []block
}

// block is a move, a note, a *table or a figure.
type block interface{ block() }

// move is a step in words.
type move struct {
	prompt, answer, reason string
}

type note string

type figure struct{ *sheet.Picture }

func (move) block()   {}
func (note) block()   {}
func (*table) block() {}
func (figure) block() {}

// mostFigures keeps a long run from filling a handout with pictures that hardly differ.
const mostFigures = 4

func outline(s *sheet.Solution) []section {
	tables := placeTables(s.Steps)
	var (
		sections []section
		pictures []*sheet.Picture // the last of each section
		before   sheet.Step
	)
	for i, step := range s.Steps {
		if i == 0 || step.Stage != s.Steps[i-1].Stage {
			sections, pictures = append(sections, section{stage: step.Stage}), append(pictures, nil)
		}
		last := len(sections) - 1
		blocks := tables[slot{i, false}]
		if !step.Minor {
			blocks, before = append(blocks, words(step, before)...), step
		}
		sections[last].blocks = append(append(sections[last].blocks, blocks...), tables[slot{i, true}]...)
		pictures[last] = cmp.Or(step.Board.Picture, pictures[last])
	}
	if len(sections) == 0 {
		sections, pictures = []section{{stage: "Result"}}, []*sheet.Picture{nil}
	}
	for _, i := range worthShowing(pictures) {
		sections[i].blocks = append(sections[i].blocks, figure{pictures[i]})
	}
	explainMarks(sections)
	last := len(sections) - 1
	return append(slices.DeleteFunc(sections[:last:last], func(s section) bool { return len(s.blocks) == 0 }), sections[last])
}

// words tells a step, with its loop and its notes if they are news since the step before.
func words(step, before sheet.Step) []block {
	var blocks []block
	if step.Kind != sheet.End { // whose outcome is the result's message
		blocks = append(blocks, move{step.Prompt, taken(step), step.Outcome})
	}
	if path := loop(step.Board); path != "" && path != loop(before.Board) {
		blocks = append(blocks, note("The loop is "+path+"."))
	}
	news := func(text string) bool { return !slices.Contains(before.Board.Notes, text) }
	afresh := step.Stage != before.Stage && slices.ContainsFunc(step.Board.Notes, news) // they are read together
	for _, text := range step.Board.Notes {
		if afresh || news(text) {
			blocks = append(blocks, note(text))
		}
	}
	return blocks
}

// taken is the option that was taken at a pick.
func taken(step sheet.Step) string {
	if step.Taken >= len(step.Options) {
		return ""
	}
	return step.Options[step.Taken].Label
}

// loop names the corners of a board's loop, in order.
func loop(b sheet.Board) string {
	var corners []string
	for _, at := range b.Loop {
		if i := slices.IndexFunc(b.Tables, func(t sheet.Table) bool { return t.ID == at.Table }); i >= 0 && at.Row >= 0 && at.Column >= 0 {
			corners = append(corners, "("+b.Tables[i].Rows[at.Row].Label+", "+b.Tables[i].Columns[at.Column].Name+")")
		}
	}
	return strings.Join(corners, " -> ")
}

// worthShowing picks the first few pictures that differ, and the last.
func worthShowing(pictures []*sheet.Picture) []int {
	var picked []int
	for i, p := range pictures {
		if p != nil && (len(picked) == 0 || !reflect.DeepEqual(p, pictures[picked[len(picked)-1]])) {
			picked = append(picked[:min(len(picked), mostFigures-1)], i)
		}
	}
	return picked
}

// explainMarks gives each table a legend of the signs that it is the first to use.
func explainMarks(sections []section) {
	told := map[sign]bool{}
	for _, s := range sections {
		for _, b := range s.blocks {
			t, ok := b.(*table)
			if !ok {
				continue
			}
			for _, sign := range t.signs() {
				if !told[sign] {
					told[sign], t.legend = true, append(t.legend, sign)
				}
			}
		}
	}
}

// fact is one line of a result.
type fact struct{ name, value string }

func facts(r sheet.Result) []fact {
	all := []fact{{"Status", string(r.Status)}}
	if r.Summary != "" {
		all = append(all, fact{"Answer", r.Summary})
	}
	for _, f := range r.Details {
		name := strings.ReplaceAll(f.Name, "_", " ")
		if len(name) > 2 { // shorter ones are symbols
			name = strings.ToUpper(name[:1]) + name[1:]
		}
		if value := spell(f.Value, true); value != "" {
			all = append(all, fact{name, value})
		}
	}
	return all
}

// spell writes a datum out, with brackets round the lists and records inside it.
func spell(d sheet.Datum, outermost bool) string {
	var parts []string
	switch v := d.(type) {
	case sheet.Number:
		return string(v)
	case sheet.Word:
		return string(v)
	case sheet.Flag:
		if v {
			return "yes"
		}
		return "no"
	case sheet.List:
		for _, item := range v {
			parts = append(parts, spell(item, false))
		}
	case sheet.Record:
		for _, f := range v {
			parts = append(parts, f.Name+" = "+spell(f.Value, false))
		}
	}
	if outermost {
		return strings.Join(parts, ", ")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// printer is a format for a person.
type printer interface {
	title(title, subtitle string)
	heading(text string)
	verbatim(lines []string)
	note(text string)
	move(move)
	table(title string, g grid, legend []sign)
	list(title string, g grid, legend []sign)
	figure(*sheet.Picture)
	result(facts []fact, message string)
}

func lay(p printer, s *sheet.Solution) {
	if s.Title == "" {
		p.title(s.Heading, "")
	} else {
		p.title(s.Title, s.Heading)
	}
	p.heading("Problem")
	p.verbatim(strings.Split(strings.TrimRight(s.Problem, "\n"), "\n"))
	for _, text := range s.Notes {
		p.note(text)
	}
	for _, section := range outline(s) {
		p.heading(cmp.Or(section.stage, "Working"))
		for _, b := range section.blocks {
			switch b := b.(type) {
			case move:
				p.move(b)
			case note:
				p.note(string(b))
			case figure:
				p.figure(b.Picture)
			case *table:
				title, show := b.Title, p.table
				if title == section.stage {
					title = ""
				}
				if b.List {
					show = p.list
				}
				show(title, b.grid(s.Decimals), b.legend)
			}
		}
	}
	p.result(facts(s.Result), s.Result.Message)
}
