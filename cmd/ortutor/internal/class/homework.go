// Package class sets homework for a class, and marks what is handed in.
package class

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/ortutor/ortutor/cmd/ortutor/internal/files"
	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
)

const (
	problemsFolder = "problems"
	keysFolder     = "keys"
	maxStudents    = 5000
	// maxRepeats is how many problems in a row may be old ones before the generator counts as spent.
	maxRepeats = 500
)

// Problem is a generated problem as a file to be saved.
func Problem(method string, d engine.Draw) (string, error) {
	text, err := engine.Generate(method, d)
	return "format: 1\n" + text, err
}

// Homework is a different problem for each of Count students, drawn with the seeds from Draw.Seed on.
type Homework struct {
	Method string
	Draw   engine.Draw
	Count  int
}

type sheetAndKey struct{ problem, key string }

// Write puts the problems and their keys into two new folders under dir, and returns those. It calls
// drawn for each problem. If it fails, it leaves neither folder behind.
func (h Homework) Write(ctx context.Context, dir string, drawn func()) (problems, keys string, err error) {
	problems, keys = filepath.Join(dir, problemsFolder), filepath.Join(dir, keysFolder)
	for _, folder := range []string{problems, keys} {
		if _, err := os.Lstat(folder); err == nil {
			return "", "", files.Explain(folder, fs.ErrExist)
		}
	}
	sheets, err := h.draw(ctx, drawn)
	if err != nil {
		return "", "", err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", "", files.Explain(dir, err)
	}
	// Only their owner may read the keys, in case dir is served or shared.
	if err := fill(keys, 0o700, sheets, func(s sheetAndKey) string { return s.key }); err != nil {
		return "", "", err
	}
	if err := fill(problems, 0o777, sheets, func(s sheetAndKey) string { return s.problem }); err != nil {
		os.RemoveAll(keys)
		return "", "", err
	}
	return problems, keys, nil
}

func fill(folder string, mode fs.FileMode, sheets []sheetAndKey, text func(sheetAndKey) string) error {
	if err := os.Mkdir(folder, mode); err != nil {
		return files.Explain(folder, err)
	}
	digits := max(2, len(strconv.Itoa(len(sheets))))
	for i, s := range sheets {
		if err := files.Create(filepath.Join(folder, fmt.Sprintf("student-%0*d.or", digits, i+1)), text(s)); err != nil {
			os.RemoveAll(folder)
			return err
		}
	}
	return nil
}

func (h Homework) draw(ctx context.Context, drawn func()) ([]sheetAndKey, error) {
	if h.Count < 1 || h.Count > maxStudents {
		return nil, &sheet.InputError{Cause: fmt.Sprintf("cannot write %d problems", h.Count), Remedy: fmt.Sprintf("Give a count from 1 to %d.", maxStudents)}
	}
	var sheets []sheetAndKey
	seen := map[string]bool{}
	for d, repeats := h.Draw, 0; len(sheets) < h.Count; d.Seed++ {
		text, err := Problem(h.Method, d)
		switch {
		case err != nil:
			return nil, err
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case repeats == maxRepeats:
			return nil, &sheet.InputError{Cause: fmt.Sprintf("only %d different problems were found for %s at this level", len(sheets), h.Method),
				Remedy: "Ask for fewer, or for a higher level."}
		case seen[text]:
			repeats++
			continue
		}
		seen[text], repeats = true, 0
		p, err := engine.Parse(engine.Text(text))
		if err != nil {
			return nil, err
		}
		key, err := engine.Work(ctx, p)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, sheetAndKey{text, key})
		drawn()
	}
	return sheets, nil
}
