package tutor

import (
	"slices"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
)

// Next shows the following step. In Watch the rule answers it. It reports whether anything changed.
func (s *Session) Next() bool {
	if s.Over() || s.Asking() {
		return false
	}
	s.Remarks = nil
	if s.Reviewing() {
		if s.review = s.major(s.review, 1); s.Reviewing() {
			return true
		}
		if s.Mode != lessons.Watch || s.Present || !s.automatic() {
			s.skipMinor()
			s.settle()
			s.save()
			return true
		}
	}
	if s.skipMinor(); s.automatic() {
		s.review = s.byRule().Number
	}
	s.save()
	return true
}

func (s *Session) skipMinor() {
	for s.Mode == lessons.Watch && s.automatic() && s.run.Step().Minor {
		s.byRule()
	}
}

// major is the nearest answered step that is not minor, going one way from a number, or 0.
func (s *Session) major(from, way int) int {
	for n := from + way; ; n += way {
		if step, ok := s.run.Answered(n); !ok {
			return 0
		} else if !step.Minor {
			return n
		}
	}
}

// Previous shows the step before, without taking any answer back.
func (s *Session) Previous() bool {
	n := s.major(s.Shown().Number, -1)
	if n > 0 {
		s.review, s.Remarks = n, nil
	}
	return n > 0
}

// Jump shows the step of that number. In Watch it may lie ahead.
func (s *Session) Jump(number int) {
	for s.Mode == lessons.Watch && s.automatic() && s.run.Step().Number <= number && s.ctx.Err() == nil {
		s.byRule()
	}
	if s.review, s.Remarks = max(number, 1), nil; s.review >= s.run.Step().Number {
		s.review = 0
		s.settle()
	}
	s.save()
}

// NextStage shows the first step of the following stage, or else the open question or the result.
func (s *Session) NextStage() {
	for stage := s.Shown().Stage; s.Shown().Stage == stage && s.ctx.Err() == nil && s.Next(); {
	}
}

// PreviousStage shows the first step of this stage or, from there, of the one before.
func (s *Session) PreviousStage() {
	for s.Previous() {
		if before, ok := s.run.Answered(s.major(s.review, -1)); !ok || before.Stage != s.Shown().Stage {
			return
		}
	}
}

// rewind takes back every answer from the given step on.
func (s *Session) rewind(number int) {
	for s.run.Step().Number >= number && s.run.Undo() {
	}
	if s.run.Step().Number < number {
		s.run.Redo()
	}
}

// Reopen asks the step on show again, to see what another answer changes.
func (s *Session) Reopen() {
	if !s.Reviewing() {
		return
	}
	s.before = s.baseline()
	if s.rewind(s.review); s.Mode == lessons.Watch {
		s.Mode = lessons.Guide
	}
	if s.automatic() {
		s.Mode = lessons.Solo
	}
	s.review = 0
	s.reset()
	s.Say(Neutral, "Answer differently, and the cells that change will be marked.")
}

// Undo takes back the student's last answer, with the tutor's arithmetic after it.
func (s *Session) Undo() {
	s.Remarks, s.queue = nil, nil
	if s.Mode == lessons.Watch {
		s.Previous()
		return
	}
	steps := 0
	for s.run.Undo() {
		if steps++; !s.automatic() {
			s.review = 0
			s.reset()
			s.save()
			return
		}
	}
	for range steps {
		s.run.Redo()
	}
	s.reset()
	s.say(Neutral, "There is nothing to undo.")
}

// CatchUp plays the method again after an undo, which the next answer would otherwise have to wait for.
func (s *Session) CatchUp() { _, _ = s.run.Try(sheet.Answer{}) }

// Redo gives again what Undo took back.
func (s *Session) Redo() {
	if s.Remarks = nil; !s.run.Redo() {
		s.say(Neutral, "There is nothing to redo.")
		return
	}
	for s.Mode == lessons.Guide && s.automatic() && s.run.Redo() {
	}
	s.review = 0
	s.settle()
	s.save()
}

// Restart begins the job again. Redo brings the answers back, unless the problem has changed since.
func (s *Session) Restart() {
	s.Remarks = nil
	if s.Worked().String() == s.Problem.String() {
		if s.rewind(1); s.Mode != lessons.Watch {
			s.say(Neutral, "You are back at the start. Ctrl+Y brings your answers back, one by one.")
		}
	} else {
		s.run.Close()
		s.run, s.Statement = engine.Start(s.ctx, s.Problem), s.Problem.Statement()
	}
	s.review, s.queue, s.before = 0, nil, nil
	s.settle()
	s.save()
}

// SetMode changes the mode, and goes on from the step on show.
func (s *Session) SetMode(mode lessons.Mode) {
	if s.Mode == lessons.Watch && s.Behind() {
		s.rewind(s.review + 1)
	}
	s.Mode, s.review, s.queue = mode, 0, nil
	s.Say(Neutral, map[lessons.Mode]string{
		lessons.Watch: "Watch: Enter shows each step with its reason.",
		lessons.Guide: "Guide: you decide, and the tutor does the arithmetic.",
		lessons.Solo:  "Solo: you decide, and you fill the cells.",
		lessons.Exam:  "Exam: no verdicts and no hints until the end.",
	}[mode])
	s.reset() // Guide waits for Enter, so that passing through it on the way to Solo answers nothing
	s.save()
}

// NextMode moves on to the mode with less help, and from the last to the first.
func (s *Session) NextMode() {
	modes := lessons.Modes()
	s.SetMode(modes[(slices.Index(modes, s.Mode)+1)%len(modes)])
}

// Cursor is the index of the blank or the option in hand.
func (s *Session) Cursor() int { return s.cursor }

// Point moves the cursor, if that blank can be filled now.
func (s *Session) Point(i int) {
	step := s.run.Step()
	if i == s.cursor || i < 0 || i >= len(step.Options)+len(step.Blanks) || step.Kind != sheet.Pick && !open(step.Blanks[i]) {
		return
	}
	if s.cursor = i; step.Kind != sheet.Pick {
		s.Rejected, s.hints, s.missed, s.queue, s.Remarks = nil, 0, false, nil, nil
	}
}
