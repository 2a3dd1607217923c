package tutor

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/lessons"
)

// LessonJob is the problem on a page of a lesson.
func LessonJob(l *lessons.Lesson, task *lessons.Task) (Job, error) {
	p, err := task.Problem()
	return Job{Key: taskKey(l.Name, task), Title: l.Title, Lesson: l.Name, Problem: p, Mode: task.Mode}, err
}

// FileJob is a problem of the student's own. Written work in it is the record of its run, so no other is kept.
func FileJob(p *engine.Problem, mode lessons.Mode) Job {
	job := Job{Title: p.Title(), Problem: p, Mode: mode}
	if job.Title = cmp.Or(job.Title, "Your problem"); !p.HasWork() {
		job.Key = problemKey(p)
	}
	return job
}

// Practice is an endless row of generated problems.
type Practice struct {
	Method string
	engine.Draw
	Mode lessons.Mode
}

// AnySeed is a seed that is short enough to pass on to a friend.
func AnySeed() uint64 { return 1 + rand.Uint64N(99_999) }

// Next draws the next problem.
func (p *Practice) Next() (Job, error) {
	text, err := engine.Generate(p.Method, p.Draw)
	if err != nil {
		return Job{}, err
	}
	problem, err := engine.Parse(engine.Text(text))
	if err != nil {
		return Job{}, err
	}
	job := FileJob(problem, cmp.Or(p.Mode, lessons.Solo))
	job.Title = fmt.Sprintf("Practice, level %d, seed %d", max(p.Level, 1), p.Seed)
	p.Seed++
	return job, nil
}

// Unfinished is the run to continue, if the last thing worked on was a problem outside a lesson.
func (m *Memory) Unfinished() (Job, bool) {
	saved := m.Run(m.Last.Run)
	if saved.Problem == "" || m.Last.Lesson != "" {
		return Job{}, false
	}
	p, err := engine.Parse(engine.Text(saved.Problem))
	return Job{Key: m.Last.Run, Title: saved.Title, Problem: p, Mode: lessons.Solo}, err == nil
}

// Onward is the lesson to continue: the last one opened or, if that is done, the first after it that is not.
func (m *Memory) Onward(course *lessons.Course) *lessons.Lesson {
	first := course.Lessons()[0]
	for _, from := range []*lessons.Lesson{course.Lesson(m.Last.Lesson), first} {
		for l := from; l != nil; l = course.After(l) {
			if !m.Lessons[l.Name].Done || m.Last.Run != "" && l.Name == m.Last.Lesson {
				return l
			}
		}
	}
	return first
}
