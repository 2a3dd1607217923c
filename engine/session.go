package engine

import (
	"context"
	"iter"

	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// session is a method that is paused at a question.
type session struct {
	tutor    *step.Tutor
	question *step.Question // nil once the method has ended
	result   step.Result
	number   int
	given    int
	yield    func(*step.Question) bool
	next     func() (*step.Question, bool)
	stop     func()
	halted   *step.Result // set if answering a question ended the method
}

func attend(ctx context.Context, p *Problem) *session {
	s := &session{number: 1}
	s.next, s.stop = iter.Pull(func(yield func(*step.Question) bool) {
		s.yield = yield
		_, s.result = p.prepared.Play(ctx, s)
	})
	s.question, _ = s.next()
	return s
}

func (s *session) Attend(t *step.Tutor) { s.tutor = t }

func (s *session) Ask(q *step.Question) {
	if !s.yield(q) {
		step.Halt(step.Result{})
	}
	if s.halted != nil {
		step.Halt(*s.halted)
	}
}

// guard runs a method's code from outside the method, and reports whether that ended it.
func (s *session) guard(part func()) (halted bool) {
	result := step.Guard(func() step.Result { part(); return step.Result{} })
	if result.Status != "" {
		s.halted = &result
	}
	return s.halted != nil
}

// give answers the question. If that closes it, the method runs on to the next.
func (s *session) give(a sheet.Answer, draw bool) (answered *sheet.Step) {
	q := s.question
	if s.given++; q == nil {
		return nil
	}
	if !s.guard(func() { _, _ = q.Take(a) }) && !q.Closed() {
		return nil
	}
	if draw {
		answered = &sheet.Step{}
		s.guard(func() { *answered = q.Step() })
		answered.Number = s.number
	}
	s.number++
	s.question, _ = s.next()
	return answered
}

func (s *session) frame() (frame sheet.Step) {
	if s.question != nil && s.guard(func() { frame = s.question.Step() }) {
		s.question, _ = s.next()
	}
	if s.question == nil {
		frame = s.tutor.End(s.result)
	}
	frame.Number = s.number
	return frame
}
