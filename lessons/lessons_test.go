package lessons

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ortutor/ortutor/engine"
)

func builtIn(t testing.TB) *Course {
	course, err := Open()
	if err != nil {
		t.Fatal(err)
	}
	return course
}

func TestTheBuiltInCourseHasNoFaults(t *testing.T) {
	count, faults := Check(t.Context(), "../content")
	for _, fault := range faults {
		t.Error(fault)
	}
	if embedded := len(builtIn(t).Lessons()); count != embedded {
		t.Errorf("%d lessons were checked, and %d are built in", count, embedded)
	}
}

func TestEveryMethodIsWorkedByTheStudentInItsLesson(t *testing.T) {
	course := builtIn(t)
	for _, m := range engine.Methods() {
		l := course.Lesson(m.Lesson)
		if l == nil || !slices.Contains(l.Methods, m.Name) {
			t.Errorf("%s: no lesson %q lists it", m.Name, m.Lesson)
			continue
		}
		pages, _ := l.Pages()
		if !slices.ContainsFunc(pages, func(page Page) bool {
			if page.Task == nil || page.Task.Kind != Problem || page.Task.Mode == Watch {
				return false
			}
			p, err := page.Task.Problem()
			return err == nil && p.Method().Title == m.Title
		}) {
			t.Errorf("%s: its lesson %q gives the student no problem of it to work", m.Name, m.Lesson)
		}
	}
}

func parse(text string) ([]Page, error) {
	l := &Lesson{file: "l.md"}
	if err := l.parseHead(text); err != nil {
		return nil, err
	}
	return l.Pages()
}

func TestFaultsHaveTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"no title":                                            "l.md:1:1: the lesson has no title",
		"---\nformat: 2\n---\n# T\nx":                         "l.md:2:1: this ortutor reads lessons of format 1",
		"---\nmethod: x\n---\n# T\nx":                         `l.md:2:1: there is no key "method"`,
		"# T\n":                                               "l.md:1:1: the lesson is empty",
		"# T\n\n```problem p solo\nx":                         "l.md:3:1: this block is never closed",
		"# T\n```problem solo\n```":                           "l.md:2:1: this block has no name",
		"# T\n```problem p\n```":                              "l.md:2:1: this problem has no mode",
		"# T\n```chioce q\n```":                               `l.md:2:1: there is no kind of block "chioce"`,
		"# T\n```choice q\nWhich?\n- no\n  So.\n```":          "l.md:2:1: this block needs a question and a right answer",
		"# T\n```problem p solo\n```\n```problem p solo\n```": `l.md:4:1: the name "p" is used twice`,
		"# T\xff": "l.md: this file is not UTF-8",
	} {
		if _, err := parse(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestTextKeepsItsMathematicsAndLosesControlCharacters(t *testing.T) {
	pages, err := parse("\ufeff# T\r\nTake `a*b*c <= 2`, **now**\x1b[2J.\r\n\r\n1. one\r\n2. two\r\n")
	if err != nil || len(pages[0].Text) != 3 {
		t.Fatalf("%v %+v", err, pages)
	}
	runs, text := pages[0].Text[0].Runs, ""
	for _, run := range runs {
		text += run.Text
	}
	if runs[1] != (Run{Text: "a*b*c <= 2", Math: true}) || !runs[3].Strong || text != "Take a*b*c <= 2, now[2J." || pages[0].Text[2].Marker != "2." {
		t.Errorf("%+v", pages[0].Text)
	}
}

func TestMarkdown(t *testing.T) {
	for text, want := range map[string]string{
		"a*b and c*d, x_1_2, 2 * 3 * 4":     "0 a*b and c*d, x_1_2, 2 * 3 * 4",
		"*a **b** c* \\*d\\* [e](f) [0, 1]": "0 /a |/!b|/ c| *d* |e| [0, 1]",
		"- a\n  b\n  - c\n\n  d\n\ne":       "1-a b;2-c;1 d;0 e",
		"x is\n2. So\n\n> q\n> r\n### H":    "0 x is 2. So;1 q r;0 !H",
		"```\n- `a`\n```\n\n    b":          "0 - `a`;0 b",
	} {
		var blocks []string
		for _, b := range parseText(strings.Split(text, "\n")) {
			parts := b.Lines
			for _, run := range b.Runs {
				parts = append(parts, map[bool]string{true: "/"}[run.Italic]+map[bool]string{true: "!"}[run.Strong]+run.Text)
			}
			blocks = append(blocks, fmt.Sprint(b.Depth)+cmp.Or(b.Marker, " ")+strings.Join(parts, "|"))
		}
		if got := strings.Join(blocks, ";"); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestAnswersAreJudgedByValue(t *testing.T) {
	pages, _ := parse("# T\n```number n\nQ?\n+ 7/3\n  Yes.\n- 3/7\n  Upside down.\n```\n```expression e\nQ?\n+ 2x*y + 2\n  Yes.\n```")
	for typed, want := range map[string]bool{"2.33": true, "2 1/3": true, "2.3": false, "3/7": false} {
		if o, err := pages[0].Task.Judge(typed); err != nil || o.Right != want || (typed == "2.3") != (o.Why == nil) {
			t.Errorf("%s: %+v %v", typed, o, err)
		}
	}
	for typed, want := range map[string]bool{"2(1 + yx)": true, "f = 2 + 2xy": true, "2xy": false} {
		if o, err := pages[1].Task.Judge(typed); err != nil || o.Right != want {
			t.Errorf("%s: %+v %v", typed, o, err)
		}
	}
}

func TestATeachersLessonReplacesTheBuiltInOne(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "1-newton.md"), []byte("# Mine\nText."), 0o666); err != nil {
		t.Fatal(err)
	}
	course, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	if l, _ := course.Find("Newton-Raphson"); l.Title != "Mine" || len(course.Lessons()) != len(builtIn(t).Lessons()) {
		t.Errorf("found %q among %d lessons", l.Title, len(course.Lessons()))
	}
}

func FuzzLesson(f *testing.F) {
	f.Add("---\nmethods: a\n---\n# T\n## P\n| a | b |\n| - | - |\n| 1 |\n> - x\n```choice c\nQ\n+ a\n  b\n```\n```number n\nQ\n+ 1\n  b\n```")
	f.Add(strings.Join(builtIn(f).Lesson("bisection").lines, "\n"))
	f.Fuzz(func(t *testing.T, text string) {
		pages, err := parse(text)
		if err == nil && len(pages) == 0 {
			t.Error("no pages and no fault")
		}
		for _, page := range pages {
			for _, block := range page.Text {
				for _, row := range block.Rows {
					if len(row) != len(block.Rows[0]) {
						t.Error("a table is ragged")
					}
				}
			}
		}
	})
}
