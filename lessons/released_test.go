package lessons

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// TestReleasedNamesStay guards students' progress, which is kept under the names of lessons and their tasks.
// Each line of the file is a lesson, and then its tasks.
func TestReleasedNamesStay(t *testing.T) {
	data, err := os.ReadFile("testdata/names.txt")
	if err != nil || len(data) == 0 {
		t.Fatal(err)
	}
	course := builtIn(t)
	for line := range strings.Lines(string(data)) {
		names := strings.Fields(line)
		l := course.Lesson(names[0])
		if l == nil {
			t.Errorf("the lesson %s is gone", names[0])
			continue
		}
		pages, _ := l.Pages()
		for _, task := range names[1:] {
			if !slices.ContainsFunc(pages, func(p Page) bool { return p.Task != nil && p.Task.Name == task }) {
				t.Errorf("the lesson %s has lost its task %s", l.Name, task)
			}
		}
	}
}
