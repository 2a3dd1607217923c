package lessons

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
)

// Check reads every lesson of a course folder and plays every problem. It returns how many lessons
// there are, and the faults, each with its file and line.
func Check(ctx context.Context, folder string) (lessons int, faults []error) {
	course, faults := read(os.DirFS(folder), folder)
	builtIn, err := Open()
	if err != nil {
		return 0, append(faults, err)
	}
	all := course.Lessons()
	for i, l := range all {
		for _, name := range l.Needs {
			switch needed := course.Lesson(name); {
			case needed == nil && builtIn.Lesson(name) == nil:
				faults = append(faults, l.fault(l.lineOf("needs:"), `"ortutor lessons" lists the names.`, "there is no lesson %q", name))
			case slices.Index(all, needed) >= i:
				faults = append(faults, l.fault(l.lineOf("needs:"), "Renumber the files.", "the lesson %q does not come before this one", name))
			}
		}
		for _, name := range l.Methods {
			if _, err := engine.Lookup(name); err != nil {
				faults = append(faults, l.fault(l.lineOf("methods:"), `"ortutor methods" lists them.`, "there is no method %q", name))
			}
		}
		pages, err := l.Pages()
		if err != nil {
			faults = append(faults, err)
		}
		for _, page := range pages {
			if page.Task != nil {
				faults = append(faults, page.Task.check(ctx)...)
			}
		}
	}
	return len(all), faults
}

func (l *Lesson) lineOf(prefix string) int {
	return slices.IndexFunc(l.lines, func(line string) bool { return strings.HasPrefix(line, prefix) })
}

func (t *Task) check(ctx context.Context) (faults []error) {
	switch t.Kind {
	case Problem:
		if err := t.play(ctx); err != nil {
			return []error{err}
		}
	case Number, Expression:
		for _, o := range t.Options {
			if found, err := t.Judge(o.Text); err != nil {
				cause, _, _ := strings.Cut(err.Error(), "\n")
				return append(faults, t.lesson.fault(found.line, "Write it as a student would type it.", "this answer cannot be read: %s", cause))
			} else if found.Right != o.Right {
				faults = append(faults, t.lesson.fault(o.line, "Remove it, or change it.", "this wrong answer equals a right one"))
			}
		}
	}
	return faults
}

func (t *Task) play(ctx context.Context) error {
	p, err := t.Problem()
	if err != nil {
		return err
	}
	solution, err := engine.Solve(ctx, p)
	switch {
	case err != nil:
		return err
	case t.Mode == Guide && !slices.ContainsFunc(solution.Steps, func(s sheet.Step) bool { return s.Decision }):
		return t.lesson.fault(t.line, "Make it watch or solo.", "this problem has no decision to guide")
	case t.Mode != Watch && len(solution.Steps) == 1:
		return t.lesson.fault(t.line, "Change the problem, or make it watch.", "this problem has no steps: %s", solution.Result.Message)
	}
	return nil
}
