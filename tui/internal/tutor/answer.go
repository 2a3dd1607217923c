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
	switch s.run.Step().Kind {
	case sheet.Fill:
		answers = s.spread(text)
	case sheet.Pick:
		if labels := s.Meant(text); len(labels) > 1 {
			s.say(Neutral, fmt.Sprintf("%q fits more than one option, such as %q and %q. Which do you mean?", text, labels[0], labels[1]))
			return false
		} else if labels != nil {
			answers[0].Text = labels[0]
		}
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
		s.say(Kept, "Your choice is kept as a mistake, and the run goes on. Ctrl+Z takes it back.")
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
