package progress

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/ortutor/ortutor/lessons"
)

// State says how far a lesson has been taken.
type State string

const (
	New     State = "new"
	Started State = "started"
	Done    State = "done"
)

// State is the state of the named lesson.
func (p *Progress) State(lesson string) State {
	switch l, ok := p.Lessons[lesson]; {
	case l.Done:
		return Done
	case ok:
		return Started
	}
	return New
}

func (t Tally) mistakes(most int) string {
	var parts []string
	for _, name := range t.Recurring()[:min(most, len(t.Mistakes))] {
		parts = append(parts, fmt.Sprintf("%s (%d)", name, t.Mistakes[name]))
	}
	return strings.Join(parts, "; ")
}

// WriteText prints the progress for a person.
func (p *Progress) WriteText(w io.Writer, course *lessons.Course) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "chapter\tlessons done")
	for _, chapter := range course.Chapters {
		done := slices.DeleteFunc(slices.Clone(chapter.Lessons), func(l *lessons.Lesson) bool { return p.State(l.Name) != Done })
		fmt.Fprintf(table, "%s\t%d of %d\n", chapter.Title, len(done), len(chapter.Lessons))
	}
	if len(p.Methods) == 0 {
		fmt.Fprintln(table, "\nNo answers yet. Work a problem in the Guide or Solo mode.")
		return table.Flush()
	}
	fmt.Fprintln(table, "\nmethod\tfinished\tanswers\tfirst try\thints\trecurring mistakes")
	for _, name := range slices.Sorted(maps.Keys(p.Methods)) {
		t := p.Methods[name]
		fmt.Fprintf(table, "%s\t%d\t%d\t%d%%\t%d\t%s\n", name, t.Finished, t.Answers, t.Accuracy(), t.Hints, t.mistakes(2))
	}
	if weakest := p.Weakest(); weakest != "" {
		fmt.Fprintf(table, "\nPractise next: ortutor practice %s\n", weakest)
	}
	return table.Flush()
}

// WriteJSON prints the progress for a program.
func (p *Progress) WriteJSON(w io.Writer, course *lessons.Course) error {
	type lesson struct {
		Name  string `json:"name"`
		State State  `json:"state"`
	}
	type method struct {
		Name string `json:"name"`
		Tally
	}
	out := struct {
		Lessons  []lesson `json:"lessons"`
		Methods  []method `json:"methods"`
		Practise string   `json:"practise,omitempty"`
	}{Methods: []method{}, Practise: p.Weakest()}
	for _, l := range course.Lessons() {
		out.Lessons = append(out.Lessons, lesson{l.Name, p.State(l.Name)})
	}
	for _, name := range slices.Sorted(maps.Keys(p.Methods)) {
		out.Methods = append(out.Methods, method{name, p.Methods[name]})
	}
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(out)
}

// WriteCSV prints a row for each lesson and for each method that has been worked.
func (p *Progress) WriteCSV(w io.Writer, course *lessons.Course) error {
	rows := [][]string{{"kind", "name", "state", "finished", "answers", "first_try", "hints", "mistakes"}}
	for _, l := range course.Lessons() {
		rows = append(rows, []string{"lesson", strings.TrimLeft(l.Name, "=+-@\t"), string(p.State(l.Name)), "", "", "", "", ""})
	}
	for _, name := range slices.Sorted(maps.Keys(p.Methods)) {
		t := p.Methods[name]
		rows = append(rows, []string{"method", name, "", strconv.Itoa(t.Finished), strconv.Itoa(t.Answers),
			strconv.Itoa(t.FirstTry), strconv.Itoa(t.Hints), t.mistakes(len(t.Mistakes))})
	}
	return csv.NewWriter(w).WriteAll(rows)
}
