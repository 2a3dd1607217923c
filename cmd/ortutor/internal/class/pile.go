package class

import (
	"context"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/cmd/ortutor/internal/files"
	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
)

// Pile is the work that is to be marked.
type Pile struct {
	PassedOver []string // files in the folders that are not of a kind to be marked

	reader  files.Reader
	papers  []paper
	problem func(ctx context.Context, path string) (*engine.Problem, error) // nil if each file holds its own
}

type paper struct {
	path string
	err  error // why it cannot be opened, where that is known already
}

// Collect lists the files and what is in the folders. set is the problem that was set: a file,
// a folder of them, or empty. A path that cannot be read is no error here, but a marking later.
func Collect(ctx context.Context, r files.Reader, paths []string, set string) (*Pile, error) {
	p := &Pile{reader: r}
	if set == files.Stdin && slices.Contains(paths, files.Stdin) {
		return nil, &sheet.InputError{Cause: "standard input cannot be both the problem and the work", Remedy: "Save one of them as a file."}
	}
	if set != "" {
		var err error
		if p.problem, err = problemFor(ctx, r, set); err != nil {
			return nil, err
		}
	}
	for _, path := range paths {
		if path == files.Stdin || !isFolder(path) {
			p.papers = append(p.papers, paper{path: path})
		} else {
			p.walk(path, set)
		}
	}
	if len(p.papers) == 0 {
		return nil, &sheet.InputError{File: paths[0], Cause: "there is no work to mark in this folder", Remedy: "Its files must end in .or, .txt, .csv, .tsv or .xlsx."}
	}
	return p, nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// hidden reports the names that editors, archivers and systems leave in a folder.
func hidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || name == "__MACOSX"
}

// walk adds a folder's files, but for the problem that was set.
func (p *Pile) walk(folder, set string) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		p.papers = append(p.papers, paper{folder, files.Explain(folder, err)})
	}
	setInfo, _ := os.Stat(set)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch info, err := os.Stat(path); {
		case hidden(entry.Name()), err == nil && os.SameFile(info, setInfo):
		case entry.IsDir():
			p.walk(path, set)
		case !slices.Contains([]string{".or", ".txt", ".csv", ".tsv", ".xlsx"}, strings.ToLower(filepath.Ext(path))):
			p.PassedOver = append(p.PassedOver, path)
		case err == nil && !info.Mode().IsRegular(): // a pipe would be waited on for ever
			p.papers = append(p.papers, paper{path, files.Explain(path, fs.ErrInvalid)})
		default:
			p.papers = append(p.papers, paper{path: path})
		}
	}
}

// Len is the number of markings that Mark gives.
func (p *Pile) Len() int { return len(p.papers) }

// Mark marks the files in parallel, and gives the markings in the files' order. It runs only a little
// ahead of its reader, so that memory does not grow with the class. It ends early if ctx is cancelled.
func (p *Pile) Mark(ctx context.Context) iter.Seq[sheet.Marking] {
	return func(yield func(sheet.Marking) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		type job struct {
			paper
			result chan sheet.Marking
		}
		workers := runtime.GOMAXPROCS(0)
		ahead := 8 * workers
		jobs := make(chan job, ahead)
		defer close(jobs)
		for range min(workers, len(p.papers)) {
			go func() {
				for j := range jobs {
					j.result <- p.mark(ctx, j.paper)
				}
			}()
		}
		var waiting []chan sheet.Marking
		for rest := p.papers; len(rest)+len(waiting) > 0; waiting = waiting[1:] {
			for ; len(rest) > 0 && len(waiting) < ahead; rest = rest[1:] {
				j := job{rest[0], make(chan sheet.Marking, 1)}
				jobs <- j
				waiting = append(waiting, j.result)
			}
			if m := <-waiting[0]; ctx.Err() != nil || !yield(m) {
				return
			}
		}
	}
}

func (p *Pile) mark(ctx context.Context, paper paper) sheet.Marking {
	src, err := engine.Source{Name: paper.path}, paper.err
	if err == nil {
		src, err = p.reader.Source(ctx, paper.path)
	}
	var set *engine.Problem
	if err == nil && p.problem != nil {
		set, err = p.problem(ctx, paper.path)
	}
	if err != nil {
		return sheet.Marking{File: src.Name, Grade: sheet.Unreadable, Problem: err}
	}
	return engine.Check(ctx, src, set)
}
