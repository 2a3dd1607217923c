package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"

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
			name, _ := json.Marshal(f.Name) // a string always can be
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

// encode also escapes the controls that JSON allows but a terminal obeys.
func encode[T any](value T, margin string) (string, error) {
	var raw, safe strings.Builder
	e := json.NewEncoder(&raw)
	e.SetEscapeHTML(false)
	e.SetIndent(margin, "  ")
	err := e.Encode(value)
	for _, r := range strings.TrimSpace(raw.String()) {
		if r > '~' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String(), err
}

// JSON prints a solution's result, and its steps if it has them.
func JSON(w io.Writer, s *sheet.Solution) error {
	r := s.Result
	path := make([]datum, len(r.Path))
	for i, point := range r.Path {
		path[i] = datum{point}
	}
	text, err := encode(struct {
		Title     string       `json:"title,omitempty"`
		Method    string       `json:"method"`
		Status    sheet.Status `json:"status"`
		Message   string       `json:"message"`
		Objective sheet.Number `json:"objective,omitempty"`
		Variables datum        `json:"variables"`
		Path      []datum      `json:"path"`
		Details   datum        `json:"details"`
		Problem   string       `json:"problem"`
		Notes     []string     `json:"notes,omitempty"`
		Steps     []jsonStage  `json:"steps,omitempty"`
	}{s.Title, s.Method, r.Status, r.Message, r.Objective, datum{r.Variables}, path, datum{r.Details}, s.Problem, s.Notes, jsonSteps(s)}, "")
	if err == nil {
		_, err = io.WriteString(w, text+"\n")
	}
	return err
}
