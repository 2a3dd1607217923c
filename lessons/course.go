// Package lessons reads courses: the built-in one, and a teacher's own folder of Markdown files.
package lessons

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/ortutor/ortutor/content"
	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
)

const (
	format      = 1 // the newest "format:" of a lesson that can be read
	maxFileSize = 1 << 20
	chapterFile = "chapter.md"
)

// Course is chapters of lessons, in order.
type Course struct{ Chapters []*Chapter }

// Chapter is a folder of lessons.
type Chapter struct {
	Title, About string
	Lessons      []*Lesson
}

// Lesson is one Markdown file. Only its head is read until Pages is called.
type Lesson struct {
	Name, Title string
	Methods     []string // what it teaches
	Needs       []string // the lessons that come first
	Chapter     *Chapter

	file  string // for messages
	lines []string
	body  int // the line after the title
}

// Open reads the built-in course, with the teachers' folders ahead of it. A lesson replaces a later one of the same name.
func Open(folders ...string) (*Course, error) {
	course := &Course{}
	for _, folder := range append(slices.Clip(folders), "") {
		files := content.Files()
		if folder != "" {
			files = os.DirFS(folder)
		}
		part, faults := read(files, folder)
		if len(faults) > 0 {
			return nil, faults[0]
		}
		for _, chapter := range part.Chapters {
			if len(course.Chapters) > 0 {
				chapter.Lessons = slices.DeleteFunc(chapter.Lessons, func(l *Lesson) bool { return course.Lesson(l.Name) != nil })
			}
			if len(chapter.Lessons) > 0 {
				course.Chapters = append(course.Chapters, chapter)
			}
		}
	}
	return course, nil
}

// Lessons lists every lesson, in order.
func (c *Course) Lessons() []*Lesson {
	var all []*Lesson
	for _, chapter := range c.Chapters {
		all = append(all, chapter.Lessons...)
	}
	return all
}

// Lesson returns the lesson of that name, or nil.
func (c *Course) Lesson(name string) *Lesson {
	for _, chapter := range c.Chapters {
		for _, l := range chapter.Lessons {
			if strings.EqualFold(l.Name, name) {
				return l
			}
		}
	}
	return nil
}

// Find returns the lesson of that name, or the one that teaches the method of that name.
func (c *Course) Find(name string) (*Lesson, error) {
	if l := c.Lesson(name); l != nil {
		return l, nil
	}
	if m, err := engine.Lookup(name); err == nil && c.Lesson(m.Lesson) != nil {
		return c.Lesson(m.Lesson), nil
	}
	remedy, most := `"ortutor lessons" lists them.`, 1
	for _, l := range c.Lessons() {
		shared := 0 // pairs of neighbouring letters
		for i := 2; i <= min(len(name), 60); i++ {
			shared += min(1, strings.Count(l.Name, strings.ToLower(name[i-2:i])))
		}
		if shared > most {
			remedy, most = fmt.Sprintf(`Did you mean %q? "ortutor lessons" lists them all.`, l.Name), shared
		}
	}
	return nil, &sheet.InputError{Cause: fmt.Sprintf("there is no lesson %q", name), Remedy: remedy}
}

// After returns the lesson that follows l, or nil.
func (c *Course) After(l *Lesson) *Lesson {
	all := c.Lessons()
	if i := slices.Index(all, l); i >= 0 && i+1 < len(all) {
		return all[i+1]
	}
	return nil
}

// read reads the heads of a course's lessons. Files that lie directly in the folder make a chapter too.
func read(files fs.FS, folder string) (*Course, []error) {
	entries, err := fs.ReadDir(files, ".")
	if err != nil {
		return &Course{}, []error{&sheet.InputError{File: folder, Cause: "this folder cannot be read: " + errors.Unwrap(err).Error(), Remedy: "Give a folder of Markdown lessons."}}
	}
	course, dirs := &Course{}, []string{"."}
	for _, entry := range entries {
		if entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			dirs = append(dirs, entry.Name())
		}
	}
	var faults []error
	for _, dir := range dirs {
		chapter := &Chapter{Title: clean(nameOf(path.Base(path.Join(filepath.ToSlash(folder), dir))))}
		course.Chapters = append(course.Chapters, chapter)
		entries, _ := fs.ReadDir(files, dir)
		for _, entry := range entries {
			name := entry.Name()
			if entry.IsDir() || path.Ext(name) != ".md" || strings.HasPrefix(name, ".") || strings.EqualFold(name, "README.md") {
				continue
			}
			l := &Lesson{Name: clean(nameOf(name)), Chapter: chapter, file: filepath.Join(folder, dir, name)}
			switch err := l.readHead(files, path.Join(dir, name)); {
			case err != nil:
				faults = append(faults, err)
			case name == chapterFile:
				chapter.Title, chapter.About = l.Title, strings.Join(strings.Fields(strings.Join(l.lines[l.body:], " ")), " ")
			case course.Lesson(l.Name) != nil:
				faults = append(faults, l.fault(0, "Rename one of the two files.", "%s is also named %q", course.Lesson(l.Name).file, l.Name))
			default:
				chapter.Lessons = append(chapter.Lessons, l)
			}
		}
	}
	if len(course.Lessons())+len(faults) == 0 {
		faults = append(faults, &sheet.InputError{File: folder, Cause: "this folder holds no lessons", Remedy: "A lesson is a .md file in it, or in a folder for its chapter."})
	}
	return course, faults
}

// nameOf drops a file's extension and the number that orders it.
func nameOf(file string) string {
	name := strings.TrimSuffix(file, ".md")
	if number, rest, ok := strings.Cut(name, "-"); ok && strings.Trim(number, "0123456789") == "" && rest != "" {
		return rest
	}
	return name
}

// clean keeps control characters from reaching a terminal.
func clean(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && (r < ' ' || r > '~' && unicode.In(r, unicode.Cc, unicode.Cf)) {
			return -1
		}
		return r
	}, text)
}

func (l *Lesson) readHead(files fs.FS, name string) error {
	if info, err := fs.Stat(files, name); err == nil && (info.Size() > maxFileSize || !info.Mode().IsRegular()) {
		return l.fault(-1, "Split it into several lessons.", "this is not a plain file within the limit of %d bytes", maxFileSize)
	}
	data, err := fs.ReadFile(files, name)
	if err != nil {
		return l.fault(-1, "Check its permissions.", "this file cannot be read: %v", errors.Unwrap(err))
	}
	return l.parseHead(string(data))
}

func (l *Lesson) parseHead(text string) error {
	if strings.ToValidUTF8(text, "") != text || strings.Contains(text, "\x00") {
		return l.fault(-1, "Save it as UTF-8.", "this file is not UTF-8 text")
	}
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	}
	l.lines = strings.Split(clean(text), "\n")
	inHead := false
	for i, line := range l.lines {
		key, value, _ := strings.Cut(line, ":")
		switch line = strings.TrimSpace(line); {
		case line == "":
		case line == "---":
			inHead = !inHead
		case !inHead && strings.HasPrefix(line, "# "):
			l.Title, l.body = strings.TrimSpace(line[2:]), i+1
			return nil
		case !inHead:
			return l.fault(i, `Start with a line such as "# Halving an interval".`, "the lesson has no title")
		case key == "methods":
			l.Methods = strings.Fields(strings.ReplaceAll(value, ",", " "))
		case key == "needs":
			l.Needs = strings.Fields(strings.ReplaceAll(value, ",", " "))
		case key != "format":
			return l.fault(i, "The keys are format, methods and needs.", "there is no key %q", key)
		case strings.TrimSpace(value) != fmt.Sprint(format):
			return l.fault(i, "Install a newer ortutor.", "this ortutor reads lessons of format %d", format)
		}
	}
	return l.fault(0, `Start with a line such as "# Halving an interval".`, "the lesson has no title")
}

// fault reports a fault at a line of the file, counted from 0.
func (l *Lesson) fault(line int, remedy, format string, args ...any) error {
	e := &sheet.InputError{File: clean(l.file), Cause: fmt.Sprintf(format, args...), Remedy: remedy}
	if 0 <= line && line < len(l.lines) {
		e.Line, e.Column, e.Source = line+1, 1, l.lines[line]
	}
	return e
}
