package grade

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/source"
)

const writtenNumber = `[-−+]?\d[\d.,/]*`

// marks are what students write beside an entry: an arrow, a star on the pivot, "< 0", or the "4/2 =" before a ratio.
var marks = []struct {
	cues    string
	pattern func() *regexp.Regexp // its group is rubbed out
}{
	{"↑↓✓✔⬅", source.Pattern(`([↑↓✓✔⬅])`)},
	{"←→<>", source.Pattern(`^\s*(←|→|<-+|-+>)\s`)},
	{"←→<>", source.Pattern(`[-\d)\]]\s*(←|→|<-+|-+>)(?:\s*$|\s*[|;\t]|  )`)},
	{"←<", source.Pattern(`[-\d]\s+((?:←|<-+) ?(?i:pivot|min|leav|key|out)[a-zA-Z ]*)$`)},
	{"*", source.Pattern(`(?:^|\s)` + writtenNumber + `(\*)(?:$|\s*[|;\t]|  | [-\d])`)},
	{"<>", source.Pattern(`(?:  |[|;\t] ?|\d )` + writtenNumber + ` ?(\(?[<>] ?0\)?)(?:$|[\s|;])`)},
	{"=", source.Pattern(`[\s|;](\(?` + writtenNumber + `\)? ?[/÷] ?\(?` + writtenNumber + `\)? ?=) ?[-\d]`)},
}

// unmarked rubs the marks out of a row, and leaves each entry where it stands.
func unmarked(line source.Span) source.Span {
	for _, mark := range marks {
		text := line.String()
		if !strings.ContainsAny(text, mark.cues) {
			continue
		}
		lengths := map[int]int{}
		for _, at := range mark.pattern().FindAllStringSubmatchIndex(text, -1) {
			lengths[at[2]] = at[3] - at[2]
		}
		if len(lengths) > 0 {
			line = line.Rewrite(func(rest string) (int, string) {
				n := lengths[len(text)-len(rest)]
				return n, strings.Repeat(" ", source.Width(rest[:n]))
			})
		}
	}
	return line
}

var circled = source.Pattern(`^[(\[]` + writtenNumber + `[)\]]$`)

// entry is a cell without the brackets that ring it. In a plan a cross is an empty cell, and ε a basic zero.
func (v *vocabulary) entry(cell source.Span) source.Span {
	text := cell.String()
	with := ""
	switch {
	case text == "":
	case (text[0] == '(' || text[0] == '[') && !strings.Contains(text, ",") && circled().MatchString(text):
		return cell.Slice(1, len(text)-1)
	case len(text) > 1 && strings.Trim(text, "-") == "", text == "#DIV/0!", v.dashes && slices.Contains([]string{"x", "X", "×", "✗"}, text):
		with = "-"
	case v.dashes && slices.Contains([]string{"ε", "ϵ", "eps", "epsilon", "e"}, text):
		with = "0"
	}
	if with == "" || !v.dashes && v.knows(source.Fold(text)) {
		return cell
	}
	return cell.Rewrite(func(rest string) (int, string) { return len(rest), with })
}

// settle reads each number such as 1,500 by the decimal mark that the rest of the work shows.
func (w *work) settle() {
	var all []*source.Span
	for _, t := range w.tables {
		for _, r := range t.rows {
			for j := range r.cells {
				all = append(all, &r.cells[j])
			}
		}
	}
	for i := range w.statements {
		all = append(all, &w.statements[i].text)
	}
	if !slices.ContainsFunc(all, func(s *source.Span) bool { return strings.Contains(s.String(), ",") }) {
		return
	}
	notation := source.Unsettled
	for _, s := range all {
		notation |= s.Math().Notation()
	}
	for _, s := range all {
		if text := strings.TrimLeft(s.Math().String(), "+-"); strings.Contains(text, ",") && source.ScanNumeral(text).Doubtful() {
			*s, _ = s.Math().Numerals(notation) // one that stays in doubt is reported when it is entered
		}
	}
}
