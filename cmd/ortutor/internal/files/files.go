// Package files reads problem files, and writes new files without harming old ones.
package files

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
)

// maxSize is far more than any problem that can be worked, and keeps a video handed in by mistake out of memory.
const maxSize = 8 << 20

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Reader turns paths into sources for the engine.
type Reader struct {
	Stdin    io.Reader
	Encoding string
	Set      map[string]string
}

// Source reads a file. Even with an error, the source has its name.
func (r Reader) Source(ctx context.Context, path string) (engine.Source, error) {
	src := engine.Source{Name: path, Encoding: r.Encoding, Set: r.Set}
	if path == Stdin {
		src.Name = "stdin"
	}
	// A terminal or a pipe may never answer, and Ctrl-C must still work.
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = r.read(path)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return src, ctx.Err()
	case err := <-done:
		src.Data = data
		return src, Explain(src.Name, err)
	}
}

func (r Reader) read(path string) ([]byte, error) {
	from := r.Stdin
	if path != Stdin {
		f, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer f.Close()
		if info, err := f.Stat(); err == nil && info.IsDir() {
			return nil, &sheet.InputError{Cause: "this is a folder", Remedy: "Name a file in it."}
		}
		from = f
	}
	data, err := io.ReadAll(io.LimitReader(from, maxSize+1))
	if len(data) > maxSize {
		return nil, &sheet.InputError{Cause: fmt.Sprintf("the file is over the limit of %d MB", maxSize>>20), Remedy: "Check that this is the right file."}
	}
	return data, err
}

// Create writes a file that must not exist yet. It leaves no part of a file behind.
func Create(path, text string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return Explain(path, err)
	}
	_, err = f.WriteString(text)
	if err = cmp.Or(err, f.Close()); err != nil {
		os.Remove(path)
	}
	return Explain(path, err)
}

// Explain turns an error of the file system into one with a cause and a remedy. Nil stays nil.
func Explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if bad, ok := errors.AsType[*sheet.InputError](err); ok {
		bad.File = path
		return bad
	}
	bad := &sheet.InputError{File: path, Cause: err.Error()}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		bad.Cause = inner.Err.Error()
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		bad.Cause, bad.Remedy = "there is no such file or folder", "Check the name, and the folder that you are in."
	case errors.Is(err, fs.ErrExist):
		bad.Cause, bad.Remedy = "this already exists", "Nothing is overwritten: choose another name, or move it away."
	case errors.Is(err, fs.ErrPermission):
		bad.Remedy = "Check who may read and write it."
	}
	return bad
}
