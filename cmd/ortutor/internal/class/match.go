package class

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/ortutor/ortutor/cmd/ortutor/internal/files"
	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
)

// problemFor gives the function that finds the problem for a piece of work.
func problemFor(ctx context.Context, r files.Reader, set string) (func(context.Context, string) (*engine.Problem, error), error) {
	parse := func(ctx context.Context, path string) (*engine.Problem, error) {
		src, err := r.Source(ctx, path)
		if err != nil {
			return nil, err
		}
		return engine.Parse(src)
	}
	if !isFolder(set) {
		p, err := parse(ctx, set)
		return func(context.Context, string) (*engine.Problem, error) { return p, nil }, err
	}
	if inner := filepath.Join(set, problemsFolder); isFolder(inner) {
		set = inner
	}
	names, err := readNames(set)
	return func(ctx context.Context, work string) (*engine.Problem, error) {
		switch found := names.match(work); len(found) {
		case 0:
			return nil, &sheet.InputError{File: work, Cause: fmt.Sprintf("no problem in %s has this file's name", set),
				Remedy: "Rename the file so that it holds the name of its problem."}
		case 1:
			return parse(ctx, filepath.Join(set, found[0]))
		default:
			return nil, &sheet.InputError{File: work, Cause: "this file's name fits several problems: " + strings.Join(found, ", "),
				Remedy: "Rename the files so that only one fits."}
		}
	}, err
}

// names finds the files of a folder by the words of their names.
type names map[string][]string

func readNames(folder string) (names, error) {
	entries, err := os.ReadDir(folder)
	index := names{}
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && !hidden(name) {
			key := strings.Join(words(name), " ")
			index[key] = append(index[key], name)
		}
	}
	return index, files.Explain(folder, err)
}

// words splits a file's name, without its folder and extension.
func words(path string) []string {
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return strings.FieldsFunc(strings.ToLower(stem), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) })
}

// match finds the longest names that stand in the work's name as whole words, since
// submission systems add their own: "ada_4711_student-07 (1).txt" is for "student-07.or".
func (n names) match(work string) []string {
	w := words(work)
	for length := len(w); length > 0; length-- {
		var found []string
		for from := 0; from+length <= len(w); from++ {
			found = append(found, n[strings.Join(w[from:from+length], " ")]...)
		}
		if slices.Sort(found); len(found) > 0 {
			return slices.Compact(found)
		}
	}
	return nil
}
