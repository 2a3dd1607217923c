package tutor

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ortutor/ortutor/engine/sheet"
)

// separators stand between the entries of a row, and so may commas.
const separators = " \t\r\n;|"

// spread shares typed text out among the blanks. "2 1/3" and "3 - 1" may be one entry or several,
// so text counts as one unless that is wrong and the other reading starts right, or it can only be a row.
func (s *Session) spread(text string) []sheet.Answer {
	step := s.run.Step()
	whole := sheet.Answer{Blank: step.Blanks[s.cursor].Name, Text: text}
	if !strings.ContainsAny(text, separators+",=") {
		return []sheet.Answer{whole}
	}
	asOne, unreadable := s.run.Try(whole)
	if listed := s.listed(step, text); listed != nil && (unreadable != nil || !asOne.Verdict.OK()) {
		return listed
	}
	row, operators := s.row(step, text)
	if len(row) == 0 || len(row) == 1 && row[0].Text == strings.TrimSpace(text) {
		return []sheet.Answer{whole}
	}
	first, err := s.run.Try(row[0])
	switch {
	case unreadable == nil && asOne.Verdict.OK() && (len(row) < 3 || operators):
	case err == nil && (first.Verdict.OK() && (!operators || len(row) > 3 || unreadable != nil) || !operators && (unreadable != nil || len(row) > 2)):
		return row
	}
	return []sheet.Answer{whole}
}

// ahead is the blanks that are still to be filled, from the cursor on.
func (s *Session) ahead(step sheet.Step) []sheet.Blank {
	return slices.DeleteFunc(slices.Clone(step.Blanks[s.cursor:]), func(b sheet.Blank) bool { return b.Done })
}

func tableOf(step sheet.Step, at sheet.Ref) *sheet.Table {
	return &step.Board.Tables[slices.IndexFunc(step.Board.Tables, func(t sheet.Table) bool { return t.ID == at.Table })]
}

var (
	point    = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:[^=]+=)?\s*[(\[](.*[,;].*)[)\]]$`) })
	assigned = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*(\pL[^=<>!]*?)\s*=(.*\S.*)$`) })
	between  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`;|,\s| and `) })
)

// listed reads a point, "(1, -1)", or values with their names, "x2 = -1, x1 = 1". A name that is
// the row or the column of a blank sends its value there, and any other is only a label.
func (s *Session) listed(step sheet.Step, text string) (answers []sheet.Answer) {
	text = strings.TrimSpace(text)
	parts, tuple := between().Split(text, -1), point().FindStringSubmatch(text)
	if tuple != nil {
		parts = strings.Split(tuple[1], map[bool]string{false: ",", true: ";"}[strings.Contains(tuple[1], ";")])
	} else if !assigned().MatchString(text) {
		return nil
	}
	blanks := s.ahead(step)
	for _, part := range parts {
		if len(blanks) == 0 || strings.TrimSpace(part) == "" || strings.Count(part, "(") != strings.Count(part, ")") {
			return nil
		}
		i := 0
		if named := assigned().FindStringSubmatch(part); named != nil {
			part, i = named[2], max(0, slices.IndexFunc(blanks, func(b sheet.Blank) bool {
				t := tableOf(step, b.At)
				return strings.EqualFold(named[1], t.Columns[b.At.Column].Name) || strings.EqualFold(named[1], t.Rows[b.At.Row].Label)
			}))
		}
		answers, blanks = append(answers, sheet.Answer{Blank: blanks[i].Name, Text: strings.TrimSpace(part)}), slices.Delete(blanks, i, i+1)
	}
	return answers
}

// row reads text as entries for the open blanks from the cursor on. A line that has an entry for every
// column of its row, and repeats the filled cells, is matched by column. operators is set if a word is no entry alone.
func (s *Session) row(step sheet.Step, text string) (answers []sheet.Answer, operators bool) {
	blanks := s.ahead(step)
	for line := range strings.Lines(text) {
		separators := separators
		if strings.Contains(line, ", ") || strings.Count(line, ",") > 1 && !strings.ContainsAny(strings.TrimSpace(line), " \t;") {
			separators += ","
		}
		words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(separators, r) })
		if len(blanks) == 0 || len(words) == 0 {
			continue
		}
		at := blanks[0].At
		table := tableOf(step, at)
		cells := table.Rows[at.Row].Cells
		width := len(cells)
		for width > 0 && cells[width-1].State != sheet.Open && cells[width-1].Exact == "" {
			width--
		}
		if len(words) == width+1 && strings.EqualFold(words[0], table.Rows[at.Row].Label) {
			words = words[1:]
		}
		byColumn := len(words) == width && width > 1 && (len(words) > len(blanks) || repeats(words, cells))
		for j, word := range words {
			operators = operators || strings.ContainsAny(word[len(word)-1:], "+-*/^(") || strings.Count(word, "(") != strings.Count(word, ")")
			i := 0
			if byColumn {
				i = slices.IndexFunc(blanks, func(b sheet.Blank) bool { return b.At == sheet.Ref{Table: at.Table, Row: at.Row, Column: j} })
			}
			if i >= 0 && i < len(blanks) {
				answers, blanks = append(answers, sheet.Answer{Blank: blanks[i].Name, Text: word}), slices.Delete(blanks, i, i+1)
			} else if !byColumn {
				return nil, operators // more entries than blanks: this is no row
			}
		}
	}
	return answers, operators
}

// repeats reports whether words, one for each column, say what the row's filled cells do.
func repeats(words []string, cells []sheet.Cell) bool {
	value := func(text string) float64 {
		above, below, _ := strings.Cut(text, "/")
		x, bad := strconv.ParseFloat(above, 64)
		y, worse := strconv.ParseFloat(cmp.Or(below, "1"), 64)
		if bad != nil || worse != nil {
			return math.NaN()
		}
		return x / y
	}
	for j, word := range words {
		switch c := cells[j]; {
		case c.State == sheet.Open:
		case c.Exact == "" && !math.IsNaN(value(word)) && value(word) != 0, math.Abs(value(word)-value(c.Exact)) > 0.011:
			return false
		}
	}
	return true
}

// Matches finds the options that typed text points at: by a whole label, its start, or else a part of it.
func Matches(options []sheet.Option, text string) (found []int) {
	squash := strings.NewReplacer(" ", "", ",", "", "(", "", ")", "", "[", "", "]", "")
	plain := func(s string) string { return squash.Replace(strings.ToLower(s)) }
	text = strings.TrimSpace(text)
	for _, fits := range []func(label string) bool{
		func(label string) bool { return label == text },
		func(label string) bool { return plain(label) == plain(text) },
		func(label string) bool { return strings.HasPrefix(plain(label), plain(text)) },
		func(label string) bool { return strings.Contains(plain(label), plain(text)) },
	} {
		for i, o := range options {
			if fits(o.Label) {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// Meant lists the labels that typed text may stand for. A name that the method itself knows for an option settles it.
func (s *Session) Meant(text string) (labels []string) {
	options := s.run.Step().Options
	for _, i := range Matches(options, text) {
		labels = append(labels, options[i].Label)
	}
	if _, unknown := s.run.Try(sheet.Answer{Text: text}); unknown == nil && (len(labels) != 1 || !strings.EqualFold(labels[0], text)) {
		return []string{text}
	}
	return labels
}
