package tutor

import (
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/lessons"
)

// ResumePage is the page on which to open a lesson: that of the unfinished run, wherever it has moved to, or else the saved one.
func ResumePage(lesson string, pages []lessons.Page, saved int, run string) int {
	if i := slices.IndexFunc(pages, func(p lessons.Page) bool { return p.Task != nil && taskKey(lesson, p.Task) == run }); i >= 0 {
		return i
	}
	return max(0, min(saved, len(pages)-1))
}

// Preview is a problem as a lesson's page shows it: nothing, if its model is what the student must find.
func Preview(p *engine.Problem) string {
	if p.Statement() == nil {
		return ""
	}
	return strings.Replace(p.String(), "method: "+p.Method().Name+"\n", "", 1)
}

// Explain says why an answer to a lesson's question is right or wrong.
func Explain(t *lessons.Task, o lessons.Option) string {
	var parts []string
	if t.Kind != lessons.Choice {
		parts = append(parts, o.Text+map[bool]string{true: " is right.", false: " is not right."}[o.Right])
	}
	for _, block := range o.Why {
		text := strings.Join(block.Lines, " ")
		for _, run := range block.Runs {
			text += run.Text
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " ")
}
