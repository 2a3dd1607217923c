// Package progress keeps what a student has done, and their unfinished runs, in their state folder.
package progress

import (
	"cmp"
	"maps"
	"slices"
)

// Progress is everything that is known of one student.
type Progress struct {
	Last    Place             `json:"last,omitzero"`
	Lessons map[string]Lesson `json:"lessons,omitempty"` // by the lesson's name
	Methods map[string]Tally  `json:"methods,omitempty"` // by the method's name
}

// Place is where to go on from.
type Place struct {
	Lesson string `json:"lesson,omitempty"`
	Run    string `json:"run,omitempty"` // the key of an unfinished run
}

// Lesson is how far a lesson has been taken.
type Lesson struct {
	Done  bool     `json:"done,omitempty"`
	Page  int      `json:"page,omitempty"` // counted from 0
	Tasks []string `json:"tasks,omitempty"`
}

// Tally counts the answers given in one method.
type Tally struct {
	Finished int            `json:"finished"` // problems worked to their end
	Answers  int            `json:"answers"`
	FirstTry int            `json:"first_try"` // answers that were right at once
	Hints    int            `json:"hints"`
	Mistakes map[string]int `json:"mistakes,omitempty"` // by their names
}

// Count adds to a method's tally.
func (p *Progress) Count(method string, more Tally) {
	t := p.Methods[method]
	t.Finished, t.Answers, t.FirstTry, t.Hints = t.Finished+more.Finished, t.Answers+more.Answers, t.FirstTry+more.FirstTry, t.Hints+more.Hints
	for name, n := range more.Mistakes {
		put(&t.Mistakes, name, t.Mistakes[name]+n)
	}
	put(&p.Methods, method, t)
}

// Reach records the page of a lesson that is open, and that a task is done if one is named.
// The lesson is done once all the given tasks are.
func (p *Progress) Reach(lesson string, page int, task string, all []string) {
	l := p.Lessons[lesson]
	if l.Page = page; task != "" && !slices.Contains(l.Tasks, task) {
		l.Tasks = append(slices.Clip(l.Tasks), task)
	}
	l.Done = l.Done || all != nil && !slices.ContainsFunc(all, func(name string) bool { return !slices.Contains(l.Tasks, name) })
	put(&p.Lessons, lesson, l)
}

func put[V int | Tally | Lesson](m *map[string]V, key string, value V) {
	if *m == nil {
		*m = map[string]V{}
	}
	(*m)[key] = value
}

// Accuracy is the share of answers that were right at once, in per cent.
func (t Tally) Accuracy() int { return 100 * t.FirstTry / max(t.Answers, 1) }

// Recurring lists the named mistakes, the most frequent first.
func (t Tally) Recurring() []string {
	return slices.SortedFunc(maps.Keys(t.Mistakes), func(a, b string) int { return cmp.Or(t.Mistakes[b]-t.Mistakes[a], cmp.Compare(a, b)) })
}

// A method is suggested once it has this many answers, if fewer than this share were right at once.
const (
	enoughAnswers = 5
	goodAccuracy  = 90
)

// Weakest is the method most in need of practice, or "".
func (p *Progress) Weakest() string {
	weakest, lowest := "", goodAccuracy
	for _, name := range slices.Sorted(maps.Keys(p.Methods)) {
		if t := p.Methods[name]; t.Answers >= enoughAnswers && t.Accuracy() < lowest {
			weakest, lowest = name, t.Accuracy()
		}
	}
	return weakest
}
