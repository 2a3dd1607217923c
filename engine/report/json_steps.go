package report

import "github.com/ortutor/ortutor/engine/sheet"

type jsonStage struct {
	Stage  string      `json:"stage"`
	Moves  []jsonMove  `json:"moves"`
	Notes  []note      `json:"notes,omitempty"`
	Tables []jsonTable `json:"tables"`
}

type jsonMove struct {
	Prompt string `json:"prompt"`
	Answer string `json:"answer,omitempty"`
	Reason string `json:"reason"`
}

type jsonTable struct {
	Title   string     `json:"title"`
	Corner  string     `json:"corner"`
	List    bool       `json:"list,omitempty"`
	Columns []string   `json:"columns"`
	Rows    []jsonRow  `json:"rows"`
	Marks   []jsonMark `json:"marks,omitempty"`
}

type jsonRow struct {
	Label   string   `json:"label"`
	Depth   int      `json:"depth,omitempty"`
	Cells   []string `json:"cells"`
	Corners []string `json:"corners,omitempty"`
}

// jsonMark counts rows and columns from 0; -1 is all of them.
type jsonMark struct {
	Mark   string `json:"mark"`
	Row    int    `json:"row"`
	Column int    `json:"column"`
}

func jsonSteps(s *sheet.Solution) []jsonStage {
	if len(s.Steps) == 0 {
		return nil
	}
	var stages []jsonStage
	for _, section := range outline(s) {
		stage := jsonStage{Stage: section.stage, Moves: []jsonMove{}, Tables: []jsonTable{}}
		for _, b := range section.blocks {
			switch b := b.(type) {
			case move:
				stage.Moves = append(stage.Moves, jsonMove{b.prompt, b.answer, b.reason})
			case note:
				stage.Notes = append(stage.Notes, b)
			case *table:
				stage.Tables = append(stage.Tables, b.json())
			}
		}
		stages = append(stages, stage)
	}
	return stages
}

func (t *table) json() jsonTable {
	out := jsonTable{Title: t.Title, Corner: t.Corner, List: t.List}
	for _, c := range t.Columns {
		out.Columns = append(out.Columns, c.Name)
	}
	for _, r := range t.Rows {
		row, cornered := jsonRow{Label: r.Label, Depth: r.Depth}, false
		for _, c := range r.Cells[:len(t.Columns)] {
			row.Cells, row.Corners, cornered = append(row.Cells, c.Exact), append(row.Corners, c.Corner), cornered || c.Corner != ""
		}
		if !cornered {
			row.Corners = nil
		}
		out.Rows = append(out.Rows, row)
	}
	for _, m := range t.marks {
		out.Marks = append(out.Marks, jsonMark{signOf(m.Mark).name, m.At.Row, m.At.Column})
	}
	return out
}
