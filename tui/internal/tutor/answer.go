package tutor

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/lessons/progress"
)

// mastery is how many first-try answers in a row show that a kind of cell can be filled for the student.
const mastery = 3

// Answer gives what was typed for the blank in hand, or for a whole row, or an option's label.
// It reports whether the text was used up.
func (s *Session) Answer(text string) bool {
	if !s.Asking() || strings.TrimSpace(text) == "" {
		return false
	}
	s.Remarks = nil
	answers := []sheet.Answer{{Text: text}}
	if s.run.Step().Kind == sheet.Fill {
		answers = s.spread(text)
	}
	if len(answers) == 1 {
		answers = append(answers, s.queue...)
	}
	return s.give(answers)
}

// give takes answers until one is wrong, and holds on to the rest.
func (s *Session) give(answers []sheet.Answer) bool {
	defer s.save()
	number := s.run.Step().Number
	for i, a := range answers {
		if s.queue = nil; s.run.Step().Number != number {
			break
		}
		s.Point(slices.IndexFunc(s.run.Step().Blanks, func(b sheet.Blank) bool { return b.Name == a.Blank }))
		j, err := s.run.Try(a)
		if err != nil {
			s.queue = answers[i+1:]
			s.sayError(err)
			return i > 0
		}
		s.count(j)
		if j.Verdict == sheet.Blocked || !j.Verdict.OK() && s.Mode != lessons.Exam {
			s.queue = answers[i+1:]
			s.reject(a, j)
			return true
		}
		s.take(a, j)
	}
	return true
}

func (s *Session) reject(a sheet.Answer, j sheet.Judgement) {
	s.Remarks, s.Rejected = nil, nil
	switch {
	case s.Mode == lessons.Exam:
		s.say(Neutral, "The work cannot go on from that answer. Give another.")
	case j.Verdict == sheet.Illegal:
		s.Rejected = &a
		fallthrough
	default:
		s.say(Wrong, j.Reason)
	}
}

func (s *Session) skill() string {
	if blanks := s.run.Step().Blanks; s.cursor < len(blanks) {
		return blanks[s.cursor].Skill
	}
	return ""
}

// count tallies the first answer to each question.
func (s *Session) count(j sheet.Judgement) {
	if s.missed {
		return
	}
	tally := progress.Tally{Answers: 1}
	if s.missed = !j.Verdict.OK(); s.missed || s.hints == len(sheet.Hints{}) {
		s.streak[s.skill()] = 0
	} else {
		tally.FirstTry = 1
		s.streak[s.skill()]++
	}
	if s.missed && j.Diagnosis != "" {
		tally.Mistakes = map[string]int{j.Diagnosis: 1}
	}
	s.memory.count(s.Problem.Method().Name, tally)
}

func (s *Session) take(a sheet.Answer, j sheet.Judgement) {
	asked, at := s.run.Step(), s.cursor
	if _, err := s.run.Take(a); err != nil {
		s.sayError(err)
		return
	}
	done, closed := s.run.Answered(asked.Number)
	switch s.Remarks = nil; {
	case s.Mode == lessons.Exam:
	case !j.Verdict.OK() && asked.Kind == sheet.Pick:
		s.say(Kept, "The run goes on from your choice. Watch where it shows; Ctrl+Z takes it back.")
	case !j.Verdict.OK():
		s.say(Kept, "The run goes on from your value, and ~ marks the cells that carry it.")
	case asked.Kind == sheet.Pick:
		s.say(Right, done.Outcome)
	case j.Reason != "":
		s.say(Right, j.Reason)
	case closed && a.Text != "":
		s.say(Right, "Right.")
	}
	if closed && asked.Kind != sheet.Pick && s.pausesOn(done) {
		s.review = done.Number
	}
	if s.settle(); !closed {
		s.Point(at + slices.IndexFunc(s.run.Step().Blanks[at:], open))
	}
	if s.run.Step().Kind == sheet.End {
		s.memory.count(s.Problem.Method().Name, progress.Tally{Finished: 1})
	}
}

// Keep goes on from the answer that was rejected.
func (s *Session) Keep() {
	if s.Rejected == nil || !s.Asking() {
		return
	}
	queue, number := s.queue, s.run.Step().Number
	s.take(*s.Rejected, sheet.Judgement{Verdict: sheet.Illegal})
	if s.queue = nil; s.run.Step().Number == number {
		s.give(queue)
	}
	s.save()
}

// Skip has the tutor answer the blank or the question in hand.
func (s *Session) Skip() {
	if !s.Asking() || s.Mode == lessons.Exam {
		return
	}
	var a sheet.Answer
	var working string
	if step := s.run.Step(); step.Kind != sheet.Pick {
		hints, _ := step.Blanks[s.cursor].Help()
		a.Blank, working = step.Blanks[s.cursor].Name, hints[1]+" "+hints[2]
	}
	s.queue = nil
	s.take(a, sheet.Judgement{})
	s.say(Hint, working)
	s.save()
}

func (s *Session) mastered(b sheet.Blank) bool {
	return open(b) && b.Skill != "" && s.streak[b.Skill] >= mastery
}

// CanFill reports whether an open cell is of a kind that the student has shown they can do.
func (s *Session) CanFill() bool {
	anyMastered := slices.ContainsFunc(slices.Collect(maps.Values(s.streak)), func(n int) bool { return n >= mastery })
	return anyMastered && s.Asking() && s.Mode == lessons.Solo && slices.ContainsFunc(s.run.Step().Blanks, s.mastered)
}

// Fill fills those cells.
func (s *Session) Fill() {
	for number := s.run.Step().Number; s.run.Step().Number == number && s.CanFill(); {
		blanks := s.run.Step().Blanks
		s.take(sheet.Answer{Blank: blanks[slices.IndexFunc(blanks, s.mastered)].Name}, sheet.Judgement{})
	}
	s.queue = nil
	s.save()
}

// Help gives the hints for what is in hand, and the cells that it is computed from.
func (s *Session) Help() (sheet.Hints, []sheet.Ref) {
	step := s.run.Step()
	if s.cursor < len(step.Blanks) && step.Blanks[s.cursor].Help != nil {
		return step.Blanks[s.cursor].Help()
	}
	return step.Hints, nil
}

// Hint gives the next hint: the idea, the working, and then the answer.
func (s *Session) Hint() {
	if !s.Asking() || s.Mode == lessons.Exam {
		return
	}
	hints, _ := s.Help()
	if s.hints < len(hints) {
		s.hints++
		s.memory.count(s.Problem.Method().Name, progress.Tally{Hints: 1})
	}
	s.Say(Hint, fmt.Sprintf("Hint %d of %d. %s", s.hints, len(hints), hints[s.hints-1]))
}

// separators stand between the entries of a row, and so may commas.
const separators = " \t\r\n;|"

// spread shares typed text out among the blanks. "2 1/3" and "3 - 1" may be one entry or several,
// so text counts as one unless that is wrong and the other reading starts right, or it can only be a row.
func (s *Session) spread(text string) []sheet.Answer {
	step := s.run.Step()
	whole := sheet.Answer{Blank: step.Blanks[s.cursor].Name, Text: text}
	if !strings.ContainsAny(text, separators+",") {
		return []sheet.Answer{whole}
	}
	row, operators := s.row(step, text)
	if len(row) == 0 || len(row) == 1 && row[0].Text == strings.TrimSpace(text) {
		return []sheet.Answer{whole}
	}
	asOne, unreadable := s.run.Try(whole)
	first, err := s.run.Try(row[0])
	switch {
	case unreadable == nil && asOne.Verdict.OK() && (len(row) < 3 || operators):
	case err == nil && (first.Verdict.OK() && (!operators || len(row) > 3 || unreadable != nil) || !operators && (unreadable != nil || len(row) > 2)):
		return row
	}
	return []sheet.Answer{whole}
}

// row reads text as entries for the open blanks from the cursor on. A line that has an entry for every
// column of its row, the given cells too, is matched by column. operators is set if a word is no entry alone.
func (s *Session) row(step sheet.Step, text string) (answers []sheet.Answer, operators bool) {
	blanks := slices.DeleteFunc(slices.Clone(step.Blanks[s.cursor:]), func(b sheet.Blank) bool { return b.Done })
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
		table := step.Board.Tables[slices.IndexFunc(step.Board.Tables, func(t sheet.Table) bool { return t.ID == at.Table })]
		cells := table.Rows[at.Row].Cells
		width := len(cells)
		for width > 0 && cells[width-1].State != sheet.Open && cells[width-1].Exact == "" {
			width--
		}
		if len(words) == width+1 && strings.EqualFold(words[0], table.Rows[at.Row].Label) {
			words = words[1:]
		}
		byColumn := len(words) == width && width > 1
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

// Match finds the option that typed text points at: by its whole label, its start, or else a part of it. It is -1 if there is none.
func Match(options []sheet.Option, text string) int {
	squash := strings.NewReplacer(" ", "", ",", "", "(", "", ")", "", "[", "", "]", "")
	plain := func(s string) string { return squash.Replace(strings.ToLower(s)) }
	text = strings.TrimSpace(text)
	for _, fits := range []func(label string) bool{
		func(label string) bool { return label == text },
		func(label string) bool { return plain(label) == plain(text) },
		func(label string) bool { return strings.HasPrefix(plain(label), plain(text)) },
		func(label string) bool { return strings.Contains(plain(label), plain(text)) },
	} {
		if i := slices.IndexFunc(options, func(o sheet.Option) bool { return fits(o.Label) }); i >= 0 {
			return i
		}
	}
	return -1
}
