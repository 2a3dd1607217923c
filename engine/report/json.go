// Package report prints solutions and markings: as text, JSON, Markdown, LaTeX, HTML and CSV.
package report

import (
	"bytes"
	"encoding/json"
	"io"
	"math"

	"github.com/ortutor/ortutor/engine/sheet"
)

// datum gives a sheet.Datum its JSON form, in which a record keeps its order.
type datum struct{ sheet.Datum }

func (d datum) MarshalJSON() ([]byte, error) {
	switch v := d.Datum.(type) {
	case sheet.List:
		items := make([]datum, len(v))
		for i, item := range v {
			items[i] = datum{item}
		}
		return json.Marshal(items)
	case sheet.Record:
		b := bytes.NewBufferString("{")
		for i, f := range v {
			name, _ := json.Marshal(f.Name)
			value, err := json.Marshal(datum{f.Value})
			if err != nil {
				return nil, err
			}
			b.WriteString(","[:min(i, 1)] + string(name) + ":" + string(value))
		}
		return append(b.Bytes(), '}'), nil
	}
	return json.Marshal(d.Datum)
}

func encode[T any](w io.Writer, value T) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(value)
}

// JSON prints a solution's result.
func JSON(w io.Writer, s *sheet.Solution) error {
	r := s.Result
	path := make([]datum, len(r.Path))
	for i, point := range r.Path {
		path[i] = datum{point}
	}
	return encode(w, struct {
		Method    string       `json:"method"`
		Status    sheet.Status `json:"status"`
		Message   string       `json:"message"`
		Objective sheet.Number `json:"objective,omitempty"`
		Variables datum        `json:"variables"`
		Path      []datum      `json:"path"`
		Details   datum        `json:"details"`
	}{s.Method, r.Status, r.Message, r.Objective, datum{r.Variables}, path, datum{r.Details}})
}

// MarkingsJSON prints an array with an object for each marking.
func MarkingsJSON(w io.Writer, markings []sheet.Marking) error {
	type mistake struct {
		Line      int    `json:"line"`
		Row       string `json:"row"`
		Column    string `json:"column"`
		Entered   string `json:"entered"`
		Expected  string `json:"expected"`
		Diagnosis string `json:"diagnosis"`
		Message   string `json:"message"`
	}
	type file struct {
		File     string      `json:"file"`
		Verdict  sheet.Grade `json:"verdict"`
		Score    float64     `json:"score"`
		Carried  int         `json:"carried"`
		Mistakes []mistake   `json:"mistakes"`
		Notes    []string    `json:"notes,omitempty"`
		Error    string      `json:"error,omitempty"`
	}
	files := []file{}
	for _, m := range markings {
		f := file{m.File, m.Grade, math.Floor(m.Score*1000) / 1000, m.Carried, []mistake{}, m.Notes, ""}
		if m.Problem != nil {
			f.Error = m.Problem.Error()
		}
		for _, k := range m.Mistakes {
			f.Mistakes = append(f.Mistakes, mistake{k.Line, k.Row, k.Column, k.Entered, k.Expected, k.Diagnosis, k.Message})
		}
		files = append(files, f)
	}
	return encode(w, files)
}
